package dev.versionx.policy;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.fleet.FleetFile;
import dev.versionx.fleet.InheritedFleet;
import dev.versionx.host.Context;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Every policy that holds for some paths: the user's own, and that of each directory from there up to the top of the
 * file system. All of them hold at once, so no choice of working directory escapes one, and none loosens another.
 */
final class PolicyFileChain {
    private final Context context;
    private final Path root;
    private final List<PolicyFile> files = new ArrayList<>();

    /** One that cannot be read is an error. */
    PolicyFileChain(Context context, Path root, Stream<String> paths) {
        this.context = context;
        this.root = root;
        Path personal = context.directories().config();
        load(personal, "config.toml", true);
        Stream.concat(
                        Stream.of(root),
                        paths.map(root::resolve)
                                .flatMap(file -> Stream.of(file, real(file)))
                                .map(Path::getParent))
                .flatMap(directory -> Stream.iterate(directory, Objects::nonNull, Path::getParent))
                .distinct()
                .sorted()
                .filter(directory -> !directory.equals(real(personal)))
                .forEach(directory -> load(directory, Config.FILE, false));
    }

    static Path real(Path file) {
        try {
            return Files.exists(file)
                    ? file.toRealPath()
                    : real(Objects.requireNonNull(file.getParent())).resolve(file.getFileName());
        } catch (IOException e) {
            throw VersionxException.io("read " + file, e);
        }
    }

    /**
     * Adds the policies of the workspace that has this one as a member, wherever its checkout lies. They govern it as if
     * it stood beside them, so its directory's name is a member's pattern too.
     */
    PolicyFileChain within(PolicyFileChain outer) {
        Set<Path> own = files.stream().map(PolicyFile::file).collect(Collectors.toSet());
        outer.files.stream()
                .filter(file -> !own.contains(file.file()) && outer.root.startsWith(file.base()))
                .forEach(file -> files.add(file.governing(Objects.requireNonNull(root.getParent()))));
        return this;
    }

    /** From the outside in. */
    List<PolicyFile> files() {
        return List.copyOf(files);
    }

    /** A note for each of a rule's members that is not here. An outer policy may mean another workspace's. */
    List<String> strayMembers(Workspace workspace) {
        List<RuleSubject.Place> places = workspace.projects().stream()
                .flatMap(open -> open.project().members().stream())
                .map(member ->
                        new RuleSubject.Place(root.resolve(member.directory()).normalize(), member.name()))
                .toList();
        return files.stream()
                .filter(file -> !file.personal() && file.base().startsWith(root))
                .flatMap(file -> file.rules().stream()
                        .flatMap(rule -> rule.scope().members().stream()
                                .filter(member ->
                                        places.stream().noneMatch(place -> place.matches(member, file.base())))
                                .map(member -> "No package here matches the member " + UntrustedText.quote(member)
                                        + " of rule " + rule.id() + ", " + rule.source())))
                .toList();
    }

    /** How a message names a file. */
    String name(Path file) {
        return (file.startsWith(root) ? root.relativize(file) : file).toString();
    }

    private void load(Path directory, String configName, boolean personal) {
        Path config = directory.resolve(configName);
        Optional<TomlNode> top = read(config).map(TomlNode::parse);
        top.filter(unused -> !personal).ifPresent(own -> inherit(directory, own));
        TomlNode setting = top.map(own -> own.at("policies", "default"))
                .filter(TomlNode::exists)
                .orElse(null);
        Path file = directory
                .resolve(setting == null ? PolicyFile.NAME : setting.string().orElseThrow())
                .normalize();
        Optional<TextFile> text = read(file);
        if (text.isEmpty() && setting != null && !file.equals(directory.resolve(PolicyFile.NAME))) {
            throw setting.error("there is no policy file " + UntrustedText.quote(name(file)));
        }
        text.ifPresent(present -> files.add(PolicyFile.parse(present, real(file), directory, personal, directory)));
    }

    private void inherit(Path directory, TomlNode config) {
        for (InheritedFleet inherited : InheritedFleet.by(context, directory, config)) {
            FleetFile fleet = inherited.fleet();
            fleet.policy(inherited.profile())
                    .ifPresent(file -> files.add(PolicyFile.parse(
                            FileSnapshot.load(
                                            file,
                                            "fleet://" + fleet.name() + "/"
                                                    + fleet.directory().relativize(file))
                                    .orElseThrow(),
                            file,
                            directory,
                            false,
                            fleet.directory())));
        }
    }

    private Optional<TextFile> read(Path file) {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !Files.isRegularFile(file)) {
            throw new VersionxException(ErrorCode.CONFIG_INVALID, name(file) + " is not a file that can be read");
        }
        return FileSnapshot.load(file, name(file));
    }
}
