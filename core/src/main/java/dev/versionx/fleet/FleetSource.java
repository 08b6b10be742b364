package dev.versionx.fleet;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.GitRepository;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.VersionxLock;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A fleet declared in {@code [fleets]}, and its local cache. Only {@link #fetch} uses the network: it copies the files
 * that members inherit into one directory for each commit.
 */
public final class FleetSource {
    private static final String WAIVERS = ".versionx/waivers";

    private final Context context;
    private final Path directory;
    private final DeclaredMember declared;

    private FleetSource(Context context, Path directory, DeclaredMember declared) {
        this.context = context;
        this.directory = directory;
        this.declared = declared;
    }

    /** Those of the directory's versionx.toml, the user's own, and the inherited ones that were found. */
    public static List<FleetSource> all(Context context, Path directory) {
        Map<String, FleetSource> sources = new TreeMap<>();
        for (Path file : List.of(
                directory.resolve(Config.FILE), context.directories().config().resolve(Config.USER_FILE))) {
            FileSnapshot.load(file, file.toString()).stream()
                    .flatMap(text ->
                            DeclaredMember.in(
                                    TomlNode.parse(text).at("fleets"), Objects.requireNonNull(file.getParent()))
                                    .stream())
                    .forEach(fleet -> sources.putIfAbsent(fleet.name(), new FleetSource(context, directory, fleet)));
        }
        InheritedFleet.names(directory).stream()
                .filter(name -> !sources.containsKey(name))
                .flatMap(name -> FleetLocator.recall(context, name).stream())
                .forEach(fleet -> sources.put(fleet.name(), new FleetSource(context, directory, fleet)));
        return List.copyOf(sources.values());
    }

    public String name() {
        return declared.name();
    }

    /** The commit in the directory's versionx.lock. */
    public Optional<String> pinned() {
        return FileSnapshot.load(directory.resolve(VersionxLock.FILE), VersionxLock.FILE)
                .map(file -> VersionxLock.parse(file).fleets().get(name()));
    }

    /** The file that names the commit which was last fetched. */
    public Path latest() {
        return store().resolve(declared.key()).resolve("latest");
    }

    /** The pinned one, or until there is one the last that was fetched. */
    public Optional<String> commit() {
        return pinned().or(() ->
                FileSnapshot.load(latest(), "latest").map(file -> file.text().strip()));
    }

    /** Without credentials. */
    public String place() {
        return UntrustedText.line(UntrustedText.withoutCredentials(address()), 300);
    }

    private String address() {
        return Objects.requireNonNullElseGet(declared.address(), () -> String.valueOf(declared.path()));
    }

    Optional<FleetFile> copy() {
        return commit().flatMap(this::at);
    }

    private Optional<FleetFile> at(String commit) {
        return FleetFile.in(store().resolve(commit), "fleet://" + name() + "/" + FleetFile.NAME);
    }

    private Path store() {
        return context.directories().data().resolve("fleets");
    }

    /** Makes a commit usable offline, and gives its id: the pinned one, or with {@code newest} or no pin that of the ref. */
    public String fetch(boolean newest) {
        Optional<String> wanted = pinned().filter(unused -> !newest);
        if (wanted.flatMap(this::at).isPresent()) {
            return wanted.get();
        }
        MemberRemotes.requireOnline(context);
        try {
            GitRepository mirror =
                    new GitRepository(context, PrivateFiles.createDirectory(store().resolve(declared.key())));
            mirror.output("init", "--quiet", "--bare", "git");
            String ref = Objects.requireNonNullElse(declared.ref(), "HEAD");
            GitRepository.output(
                    mirror.command("--git-dir=git", "fetch", "--quiet", "--no-tags", "--no-write-fetch-head", "--")
                            .operands(address(), "+" + ref + ":refs/fleet/tip"),
                    "The fleet " + name() + " cannot be fetched");
            String commit = GitRepository.ask(mirror.command("--git-dir=git", "rev-parse", "--verify", "--quiet")
                            .operands(wanted.orElse("refs/fleet/tip") + "^{commit}"))
                    .orElseThrow(() -> new VersionxException(
                            ErrorCode.GIT,
                            "The fleet " + name() + " no longer has the commit that " + VersionxLock.FILE + " pins",
                            "Run: versionx fleet sync --update"));
            copyOut(mirror, commit);
            if (wanted.isEmpty()) {
                PrivateFiles.replace(latest(), commit.getBytes(StandardCharsets.UTF_8));
            }
            return commit;
        } catch (IOException e) {
            throw VersionxException.io("write in " + store(), e);
        }
    }

    /** The fleet's file comes last, since it marks the copy as whole. */
    private void copyOut(GitRepository mirror, String commit) throws IOException {
        Function<String, Optional<String>> read =
                path -> Optional.of(mirror.command("--git-dir=git", "cat-file", "blob")
                                .operands(commit + ":" + path)
                                .run())
                        .filter(Command.Result::succeeded)
                        .map(Command.Result::stdout);
        byte[] bytes = read.apply(FleetFile.NAME)
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "The repository of the fleet " + name() + " has no " + FleetFile.NAME + " at its top",
                        "Check its git and ref under [fleets]."))
                .getBytes(StandardCharsets.UTF_8);
        FleetFile fleet = FleetFile.parse(
                store().resolve(commit), TextFile.decode("fleet://" + name() + "/" + FleetFile.NAME, bytes));
        if (!fleet.name().equals(name())) {
            throw fleet.top()
                    .at("fleet", "name")
                    .error("the fleet is called " + UntrustedText.quote(fleet.name()) + ", and [fleets] calls it "
                            + name());
        }
        List<String> paths = Stream.concat(
                        fleet.top().at("policies").entries().stream().flatMap(fleet::placesOf),
                        GitRepository.fields(GitRepository.output(
                                        mirror.command("--git-dir=git", "ls-tree", "-z", "--name-only")
                                                .operands(commit)
                                                .with(WAIVERS + "/")))
                                .stream()
                                .filter(path -> path.matches(Pattern.quote(WAIVERS) + "/[^/]+\\.toml")))
                .toList();
        for (String path : paths) {
            Optional<String> text = read.apply(path);
            if (text.isPresent()) {
                PrivateFiles.replace(fleet.directory().resolve(path), text.get().getBytes(StandardCharsets.UTF_8));
            }
        }
        PrivateFiles.replace(fleet.file(), bytes);
    }
}
