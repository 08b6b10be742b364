package dev.versionx.fleet;

import dev.versionx.config.Config;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import dev.versionx.toml.TomlTree;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A validated versionx-fleet.toml, from the fleet's operations repository or a cached commit of it. */
public record FleetFile(Path directory, String name, TomlNode top) {
    public static final String NAME = "versionx-fleet.toml";

    private record Content(
            Head fleet,
            @OmitEmpty Map<String, JsonNode> runtimes,
            @OmitEmpty Map<String, String> policies,
            @OmitEmpty Map<String, Config.Repository> members) {}

    private record Head(String name) {}

    /** {@code shown} is what messages call the file. */
    public static Optional<FleetFile> in(Path directory, String shown) {
        return FileSnapshot.load(directory.resolve(NAME), shown).map(text -> parse(directory, text));
    }

    static FleetFile parse(Path directory, TextFile text) {
        TomlNode top = TomlNode.parse(text);
        Content content = new TomlTree(top).bind(Content.class);
        for (TomlNode policy : top.at("policies").entries()) {
            if (!policy.text().matches("\\P{Cc}+")
                    || policy.text().startsWith("/")
                    || !FileSnapshot.isInside(FileSnapshot.join(".", policy.text()))) {
                throw policy.error(UntrustedText.quote(policy.text()) + " is not a file of the fleet's repository");
            }
        }
        DeclaredMember.in(top.at("members"), directory);
        return new FleetFile(directory, content.fleet().name(), top);
    }

    public Path file() {
        return directory.resolve(NAME);
    }

    /** Those with an address. A path means nothing outside the operations repository's own checkout. */
    List<DeclaredMember> members() {
        return DeclaredMember.in(top.at("members"), directory).stream()
                .filter(member -> member.address() != null)
                .map(member -> new DeclaredMember(member.name(), member.address(), member.ref(), null))
                .toList();
    }

    /** Where each policy may lie in the repository. Its path may start with the fleet's name. */
    Stream<String> placesOf(TomlNode policy) {
        String path = FileSnapshot.join(".", policy.text());
        return Stream.of(path, path.replaceFirst("^" + Pattern.quote(name + "/"), ""))
                .distinct();
    }

    /** Each must be there, though no member may inherit it yet. */
    public void requirePolicies() {
        top.at("policies").entries().forEach(policy -> policy(policy.key()));
    }

    /** The policy that {@code fleet://NAME/profile} brings. For {@code baseline} that is the default one, unless it has its own. */
    public Optional<Path> policy(String profile) {
        TomlNode own = top.at("policies", profile);
        if (!own.exists() && !profile.equals("baseline")) {
            throw top.at("policies")
                    .error("the fleet has no policy " + UntrustedText.quote(profile) + ", which a member inherits");
        }
        return Optional.of(own.exists() ? own : top.at("policies", "default"))
                .filter(TomlNode::exists)
                .map(policy -> placesOf(policy)
                        .map(directory::resolve)
                        .filter(Files::isRegularFile)
                        .findFirst()
                        .orElseThrow(
                                () -> policy.error("there is no policy file " + UntrustedText.quote(policy.text()))));
    }
}
