package dev.versionx.workspace;

import dev.versionx.config.Setting;
import dev.versionx.config.Settings;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.state.State;
import dev.versionx.text.Digest;
import dev.versionx.text.Untrusted;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a person has allowed one workspace to do. Trust in a setting ends when its content changes. */
public final class Trust {
    /** Stands for the workspace itself, whose install scripts an agent's plan may then run. */
    private static final Digest WORKSPACE = Digest.of("workspace");

    private final Context context;
    private final State state;
    private final Path root;

    /** The settings are those that need trust, each with its file. */
    public record Result(String workspace, boolean trusted, List<String> settings) {}

    public Trust(Context context, State state, Path root) {
        this.context = context;
        this.state = state;
        this.root = root;
    }

    /** {@code others} are settings outside the projects' own, each with the absolute path of its file. What was granted before stays, since it may be another directory's. */
    public Result grant(List<OpenProject> projects, List<Sensitive> others) {
        List<Sensitive> settings = Stream.concat(settingsOf(projects).stream(), others.stream())
                .distinct()
                .toList();
        List<String> names = settings.stream().map(Sensitive::toString).toList();
        state.trust()
                .replace(
                        root,
                        Stream.of(
                                        Stream.of(WORKSPACE),
                                        granted().stream(),
                                        settings.stream().map(Trust::digest))
                                .flatMap(digests -> digests)
                                .collect(Collectors.toSet()),
                        String.join(", ", names));
        touch();
        return new Result(root.toString(), true, names);
    }

    /** Adds one setting, which a person has just written, and trusts nothing else by it. */
    public void grantAlso(Sensitive setting) {
        state.trust()
                .replace(
                        root,
                        Stream.concat(granted().stream(), Stream.of(digest(setting)))
                                .collect(Collectors.toSet()),
                        setting.toString());
        touch();
    }

    /** A file that changes whenever trust does, for caches that cannot read the database. */
    public static Path stamp(Context context) {
        return context.directories().data().resolve("trust.stamp");
    }

    private void touch() {
        try {
            PrivateFiles.replace(stamp(context), UUID.randomUUID().toString().getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw VersionxException.io("write " + stamp(context), e);
        }
    }

    public Result revoke() {
        state.trust().replace(root, Set.of(), null);
        touch();
        return new Result(root.toString(), isListed(), List.of());
    }

    public boolean isTrusted() {
        return isListed() || granted().contains(WORKSPACE);
    }

    /** Whether this setting was granted here or in a directory above. */
    public boolean allows(Sensitive setting) {
        return state.exists()
                && Stream.iterate(root, Objects::nonNull, Path::getParent)
                        .anyMatch(directory -> state.trust().of(directory).contains(digest(setting)));
    }

    public List<Sensitive> untrusted(List<OpenProject> projects) {
        List<Sensitive> settings = settingsOf(projects);
        Set<Digest> granted = settings.isEmpty() ? Set.of() : granted();
        return isListed()
                ? List.of()
                : settings.stream()
                        .filter(setting -> !granted.contains(digest(setting)))
                        .toList();
    }

    /** A {@code config_untrusted} error, unless the projects may be used in this way. */
    public void require(List<OpenProject> projects, Sensitive.Use use) {
        require(projects, setting -> use == Sensitive.Use.RESOLVE || setting.use() == use);
    }

    /** For an update whose request to the package manager says whether the workspace {@link #isTrusted}. */
    public void requireToUpdate(List<OpenProject> projects) {
        require(projects, setting -> setting.use() != Sensitive.Use.RESOLVE_IF_TRUSTED || isTrusted());
    }

    private void require(List<OpenProject> projects, Predicate<Sensitive> used) {
        List<String> needed = untrusted(projects).stream()
                .filter(used)
                .map(setting -> Untrusted.line(setting.toString(), 200))
                .toList();
        if (!needed.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_UNTRUSTED,
                    "Settings that can run this repository's code or use your secrets are "
                            + (isTrusted() ? "new or changed since it was trusted" : "not trusted") + ": "
                            + String.join(", ", needed),
                    "A person should read them, and then run: versionx trust --cwd " + Untrusted.word(root));
        }
    }

    private List<Sensitive> settingsOf(List<OpenProject> projects) {
        return projects.stream()
                .flatMap(open -> open.project().sensitiveSettings(context).stream())
                .distinct()
                .toList();
    }

    private Set<Digest> granted() {
        return state.exists() ? state.trust().of(root) : Set.of();
    }

    /** Whether VERSIONX_TRUSTED_CONFIG_PATHS, or that setting in the user's own file, covers the directory. */
    public boolean isListed() {
        return Stream.concat(
                        context.variable("VERSIONX_TRUSTED_CONFIG_PATHS").stream(),
                        Settings.of(context).inFiles(Setting.TRUSTED_CONFIG_PATHS).stream())
                .flatMap(paths -> Arrays.stream(paths.split(":", -1)))
                .filter(path -> path.startsWith("/") || path.startsWith("~"))
                .map(context.directories()::resolve)
                .anyMatch(this::holdsRoot);
    }

    private boolean holdsRoot(Path listed) {
        try {
            return root.startsWith(listed.toRealPath());
        } catch (IOException e) {
            return false;
        }
    }

    private static Digest digest(Sensitive setting) {
        return Digest.of(setting.file() + "\0" + setting.name() + "\0" + setting.content());
    }
}
