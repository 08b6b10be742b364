package dev.versionx.workspace;

import dev.versionx.config.SettingKey;
import dev.versionx.config.UserSettings;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.state.StateStore;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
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
    private final StateStore state;
    private final Path root;

    /** The settings are those that need trust, each with its file. */
    public record Result(String workspace, boolean trusted, List<String> settings) {}

    public Trust(Context context, StateStore state, Path root) {
        this.context = context;
        this.state = state;
        this.root = root;
    }

    /** {@code others} are settings outside the projects' own, each with the absolute path of its file. What was granted before stays, since it may be another directory's. */
    public Result grant(List<OpenProject> projects, List<SensitiveSetting> others) {
        List<SensitiveSetting> settings = Stream.concat(settingsOf(projects).stream(), others.stream())
                .distinct()
                .toList();
        List<String> names = settings.stream().map(SensitiveSetting::toString).toList();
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
    public void grantAlso(SensitiveSetting setting) {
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
    public boolean allows(SensitiveSetting setting) {
        return state.exists()
                && Stream.iterate(root, Objects::nonNull, Path::getParent)
                        .anyMatch(directory -> state.trust().of(directory).contains(digest(setting)));
    }

    public List<SensitiveSetting> untrusted(List<OpenProject> projects) {
        List<SensitiveSetting> settings = settingsOf(projects);
        Set<Digest> granted = settings.isEmpty() ? Set.of() : granted();
        return isListed()
                ? List.of()
                : settings.stream()
                        .filter(setting -> !granted.contains(digest(setting)))
                        .toList();
    }

    /** A {@code config_untrusted} error, unless the projects may be used in this way. */
    public void require(List<OpenProject> projects, SensitiveSetting.Use use) {
        require(projects, setting -> use == SensitiveSetting.Use.RESOLVE || setting.use() == use);
    }

    /** For an update whose request to the package manager says whether the workspace {@link #isTrusted}. */
    public void requireToUpdate(List<OpenProject> projects) {
        require(projects, setting -> setting.use() != SensitiveSetting.Use.RESOLVE_IF_TRUSTED || isTrusted());
    }

    private void require(List<OpenProject> projects, Predicate<SensitiveSetting> used) {
        List<String> needed = untrusted(projects).stream()
                .filter(used)
                .map(setting -> UntrustedText.line(setting.toString(), 200))
                .toList();
        if (!needed.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.CONFIG_UNTRUSTED,
                    "Settings that can run this repository's code or use your secrets are "
                            + (isTrusted() ? "new or changed since it was trusted" : "not trusted") + ": "
                            + String.join(", ", needed),
                    "A person should read them, and then run: versionx trust --cwd " + UntrustedText.word(root));
        }
    }

    private List<SensitiveSetting> settingsOf(List<OpenProject> projects) {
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
                        UserSettings.of(context).inFiles(SettingKey.TRUSTED_CONFIG_PATHS).stream())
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

    private static Digest digest(SensitiveSetting setting) {
        return Digest.of(setting.file() + "\0" + setting.name() + "\0" + setting.content());
    }
}
