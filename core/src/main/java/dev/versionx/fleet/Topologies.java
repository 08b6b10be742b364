package dev.versionx.fleet;

import dev.versionx.config.Config;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.GitRepository;
import dev.versionx.workspace.Workspace;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Discovers a workspace's members, in one way for each topology. All later work is the same for every topology. */
final class Topologies {
    private Topologies() {}

    static List<Seat> seats(MemberDeclarations top) {
        return switch (top.topology()) {
            case SINGLE -> List.of(Seat.plain(Seat.TOP, top.root()));
            case SUBMODULE -> submodules(top);
            case SUBTREE -> subtrees(top);
            case VIRTUAL ->
                top.declared().stream().map(member -> checkout(top, member)).toList();
            case REF -> branches(top);
        };
    }

    /** The outer repository is a member too where it has packages of its own. */
    private static List<Seat> submodules(MemberDeclarations top) {
        List<Seat> seats = new ArrayList<>();
        Workspace outer = new Workspace(top.context(), top.root(), null);
        if (!outer.projects().isEmpty() || !outer.problems().isEmpty()) {
            seats.add(Seat.plain(Seat.TOP, top.root()));
        }
        GitRepository.fields(top.repo().output("ls-files", "--stage", "-z")).stream()
                .filter(entry -> entry.startsWith("160000 "))
                .map(entry -> entry.substring(entry.indexOf('\t') + 1))
                .distinct()
                .filter(top::includes)
                .forEach(path -> seats.add(
                        new Seat(path, top.root().resolve(path), Config.Topology.SUBMODULE, null, null, false)));
        return seats;
    }

    private static List<Seat> subtrees(MemberDeclarations top) {
        Map<String, DeclaredMember> upstreams =
                top.declared().stream().collect(Collectors.toMap(DeclaredMember::name, Function.identity()));
        List<String> directories = top.layout().members() == null && !upstreams.isEmpty()
                ? List.copyOf(upstreams.keySet())
                : new FileSnapshot(top.root()).directories(".", top.requirePatterns("vendor/*"));
        return directories.stream()
                .filter(path -> FileSnapshot.isInside(path) && top.includes(path))
                .sorted()
                .map(path -> {
                    DeclaredMember upstream = upstreams.getOrDefault(path, new DeclaredMember(path, null, null, null));
                    return new Seat(
                            path,
                            top.root().resolve(path),
                            Config.Topology.SUBTREE,
                            upstream.address(),
                            upstream.ref(),
                            false);
                })
                .toList();
    }

    /** The path that is given; else a clone of that name in or beside the workspace; else one that we keep. */
    static Seat checkout(MemberDeclarations top, DeclaredMember member) {
        return Optional.ofNullable(member.path())
                .or(() -> Stream.of(
                                top.root().resolve(member.name()), top.root().resolveSibling(member.name()), top.root())
                        .filter(directory -> isCloneOf(directory, String.valueOf(member.address())))
                        .findFirst())
                .map(directory -> new Seat(
                        member.name(), directory, Config.Topology.VIRTUAL, member.address(), member.ref(), false))
                .orElseGet(() -> kept(top, member, Config.Topology.VIRTUAL));
    }

    /** Read from git's file, since a process for each of hundreds of members would be slow. */
    private static boolean isCloneOf(Path directory, String address) {
        Path config = directory.resolve(".git/config");
        return Files.isRegularFile(config)
                && FileSnapshot.load(config, config.toString()).stream()
                        .flatMap(file -> file.text().lines())
                        .map(String::strip)
                        .filter(line -> line.startsWith("url = "))
                        .anyMatch(line -> MemberRemotes.plain(
                                        DeclaredMember.resolved(line.substring("url = ".length()), directory))
                                .equals(MemberRemotes.plain(address)));
    }

    /** Each branch gets a clone of its own, so that the user's checkout is left alone. */
    private static List<Seat> branches(MemberDeclarations top) {
        top.requirePatterns("packages/*");
        Optional<String> origin = top.repo().config("remote.origin.url");
        String address = DeclaredMember.resolved(origin.orElse("."), top.root());
        String under = origin.isPresent() ? "refs/remotes/origin/" : "refs/heads/";
        return GitRepository.output(top.repo()
                        .command("for-each-ref", "--format=%(refname)")
                        .operands(under))
                .lines()
                .map(ref -> ref.substring(under.length()))
                .filter(branch -> !branch.equals("HEAD") && top.includes(branch))
                .map(branch -> kept(top, new DeclaredMember(branch, address, branch, null), Config.Topology.REF))
                .toList();
    }

    /** For a directory that no configuration names. That of a kept clone ends in a digest. */
    static String nameOf(MemberDeclarations top, Path directory) {
        String name = String.valueOf(directory.getFileName());
        return Files.isDirectory(keep(top))
                        && WorkspaceRootFinder.real(keep(top)).equals(directory.getParent())
                ? name.replaceFirst("-[0-9a-f]{12}$", "")
                : name;
    }

    private static Path keep(MemberDeclarations top) {
        return top.context().directories().data().resolve("members");
    }

    private static Seat kept(MemberDeclarations top, DeclaredMember member, Config.Topology topology) {
        return new Seat(member.name(), keep(top).resolve(member.key()), topology, member.address(), member.ref(), true);
    }
}
