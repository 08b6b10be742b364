package dev.versionx.fleet;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigFile;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.GitRepository;
import dev.versionx.host.Context;
import dev.versionx.text.Glob;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.toml.TomlNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The members that a workspace's root declares, in versionx.toml and in any versionx-fleet.toml. */
record MemberDeclarations(
        Context context, Path root, Config.Layout layout, List<DeclaredMember> declared, Optional<FleetFile> fleet) {
    static MemberDeclarations read(Context context, Path root) {
        Optional<TextFile> file = FileSnapshot.load(root.resolve(Config.FILE), Config.FILE);
        Optional<FleetFile> fleet = FleetFile.in(root, FleetFile.NAME);
        Map<String, DeclaredMember> declared = new LinkedHashMap<>();
        Stream.of(file.map(TomlNode::parse), fleet.map(FleetFile::top))
                .flatMap(Optional::stream)
                .flatMap(top -> DeclaredMember.in(top.at("members"), root).stream())
                .forEach(member -> declared.putIfAbsent(member.name(), member));
        return new MemberDeclarations(
                context,
                root,
                file.map(text -> new ConfigFile(text).config())
                        .orElse(Config.EMPTY)
                        .layout(),
                List.copyOf(declared.values()),
                fleet);
    }

    /** Members that are declared with no topology make a virtual one. */
    Config.Topology topology() {
        return Objects.requireNonNullElse(
                layout.topology(), declared.isEmpty() ? Config.Topology.SINGLE : Config.Topology.VIRTUAL);
    }

    GitRepository repo() {
        return new GitRepository(context, root);
    }

    /** Whether the patterns of {@code [workspace]} take this path or branch. */
    boolean includes(String name) {
        return (layout.members() == null || matches(layout.members(), name)) && !matches(layout.exclude(), name);
    }

    private static boolean matches(List<String> patterns, String name) {
        return patterns.stream().anyMatch(pattern -> {
            try {
                return new Glob(pattern.replaceAll("^\\./|/+$", ""), true).matches(name);
            } catch (IllegalArgumentException e) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        Config.FILE + ": " + UntrustedText.quote(pattern) + " is no pattern",
                        "Fix members or exclude under [workspace].",
                        e);
            }
        });
    }

    /** For a topology that cannot guess its members. */
    List<String> requirePatterns(String example) {
        return Optional.ofNullable(layout.members())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        Config.FILE + ": the topology " + Wording.id(topology()) + " needs workspace.members",
                        "List them, as in: members = [\"" + example + "\"]"));
    }
}
