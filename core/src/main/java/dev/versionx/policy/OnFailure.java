package dev.versionx.policy;

import dev.versionx.host.Context;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** What becomes of a member that a saga had pushed before it failed. Each takes back more than those before it. */
public enum OnFailure {
    MARK_FAILED,
    DELETE_TAG,
    REVERT;

    /** The most that any policy of these directories asks for, so that none loosens another. */
    public static OnFailure of(Context context, List<Path> roots) {
        return roots.stream()
                .flatMap(root -> new PolicyFileChain(context, root, Stream.empty()).files().stream())
                .flatMap(file -> Stream.ofNullable(file.onFailure()))
                .max(Comparator.naturalOrder())
                .orElse(REVERT);
    }
}
