package dev.versionx.saga;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The branches and tags that a saga's members would push. No two members may push the same. */
final class ClaimedRefs {
    private final Map<String, String> claimed = new HashMap<>();

    void add(String member, RemoteBranch branch, List<String> tags) {
        String repository = branch.repository();
        for (String ref : Stream.concat(
                        Stream.of("branch " + branch.name()), tags.stream().map(tag -> "tag " + tag))
                .toList()) {
            String other = claimed.put(repository + " " + ref, member);
            if (other != null) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "It and " + other + " would both push the " + UntrustedText.line(ref, 200)
                                + " to one repository",
                        "Members of one repository need branches and tags of their own. Set release.tag to \"{name}@{version}\" in each.");
            }
        }
    }
}
