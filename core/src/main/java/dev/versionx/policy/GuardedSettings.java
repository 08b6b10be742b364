package dev.versionx.policy;

import dev.versionx.config.Config;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.json.RecordField;
import dev.versionx.runtime.pin.VersionFiles;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import dev.versionx.toml.TomlTree;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The settings that say what is checked, trusted, fetched or run, compared before and after a change to a file. */
final class GuardedSettings {
    /** The keys that are not guarded. So a table that is added to the configuration is guarded until it is listed. */
    private static final Pattern FREE = Pattern.compile("(?is)(update|release|runtimes|tools|alias)(\\..*)?"
            + "|workspace\\.(topology|members|exclude)|settings\\.(?![^.]*(trust|sign|mirror|shorthand)).*");

    /** In a directory that is trusted as a whole, these would run the agent's code at the next prompt. */
    private static final Pattern RUNS =
            Pattern.compile("\\{[{%]|virtualenv|\"path[:\"]|^(runtimes|tools)\\..*\\.path ");

    private static final Pattern PIN_THAT_RUNS = Pattern.compile("\\{[{%]|path:");

    /** The files that tell a package manager or its wrapper where to download from, and what to run. */
    private static final Pattern MANAGER_SETTINGS = Pattern.compile(
            "(.*/)?(\\.npmrc|\\.yarnrc|\\.?bunfig\\.toml|\\.pnpmfile\\.[cm]js|\\.cargo/(config|credentials)(\\.toml)?"
                    + "|pip\\.(conf|ini)|(uv|poetry)\\.toml|\\.pypirc|\\.netrc|go\\.env|\\.gitmodules"
                    + "|\\.mvn/.*|(settings|toolchains)\\.xml|gradle-wrapper\\.properties)");

    /** A policy that only a fleet or another directory names is known by its tables. */
    private static final Pattern POLICY_TABLE = Pattern.compile("(?m)^\\s*(\\[\\[\\s*rule\\s*]]|\\[\\s*agents\\s*])");

    private final Context context;
    private final Path root;
    private final ChangedFiles changed;
    private final PolicyFileChain policies;

    GuardedSettings(Context context, Path root, ChangedFiles changed, PolicyFileChain policies) {
        this.context = context;
        this.root = root;
        this.changed = changed;
        this.policies = policies;
    }

    static boolean isManagerSettings(String path) {
        return MANAGER_SETTINGS.matcher(path).matches();
    }

    /** The keys that change, or the file's path where all of it is guarded or its keys cannot be read. */
    List<String> changedIn(ChangedFile file) {
        if (changed.isConfig(file)) {
            return keys(file);
        }
        boolean guarded = isPolicy(file)
                || isManagerSettings(file.path())
                || isEnvFile(file)
                || (changed.isOwn(file)
                        && VersionFiles.isOne(context, file.path())
                        && file.newLines().stream().anyMatch(PIN_THAT_RUNS.asPredicate()));
        return guarded ? List.of(file.path()) : List.of();
    }

    private boolean isPolicy(ChangedFile file) {
        return FileSnapshot.fileName(file.path()).equals(PolicyFile.NAME)
                || root.resolve(file.path()).toString().contains("/" + Waiver.DIRECTORY + "/")
                || policies.files().stream().anyMatch(policy -> policy.file().equals(file.real()))
                || (file.path().endsWith(".toml")
                        && Stream.concat(file.before().stream(), file.after().stream())
                                .map(TextFile::text)
                                .anyMatch(POLICY_TABLE.asPredicate()));
    }

    /** Whether the {@code env_file} of a versionx.toml beside it or above it names the file. */
    private boolean isEnvFile(ChangedFile file) {
        return !changed.isOwn(file)
                && !ChangedFiles.isManifestOrLockfile(file.path())
                && Stream.iterate(root.resolve(file.path()).getParent(), Objects::nonNull, Path::getParent)
                        .map(directory -> directory.resolve(Config.FILE))
                        .anyMatch(config -> FileSnapshot.load(config, config.toString())
                                .flatMap(text ->
                                        TomlNode.parse(text).at("env_file").string())
                                .filter(name -> FileSnapshot.join(String.valueOf(config.getParent()), name)
                                        .equals(root.resolve(file.path()).toString()))
                                .isPresent());
    }

    private static List<String> keys(ChangedFile file) {
        Map<String, String> before;
        Map<String, String> after;
        try {
            before = settings(file.before());
            after = settings(file.after());
        } catch (VersionxException e) {
            return List.of(file.path());
        }
        return Stream.concat(before.keySet().stream(), after.keySet().stream())
                .distinct()
                .sorted()
                .filter(key -> !Objects.equals(before.get(key), after.get(key)))
                .filter(key -> after.containsKey(key)
                        ? !FREE.matcher(key).matches()
                                || RUNS.matcher(key + " " + after.get(key)).find()
                        : !FREE.matcher(key).matches() && !isMisspelled(file, key))
                .toList();
    }

    /** Such a key makes versionx.toml unreadable, and removing it is a repair. */
    private static boolean isMisspelled(ChangedFile file, String key) {
        String[] names = key.split("\\.", -1);
        boolean inLayout = names.length > 1 && names[0].equals("workspace");
        return FileSnapshot.fileName(file.path()).equals(Config.FILE)
                && RecordField.of(inLayout ? Config.Layout.class : Config.class).stream()
                        .noneMatch(field -> field.name().equals(names[inLayout ? 1 : 0]));
    }

    /** Each value as JSON text, by its dotted key. */
    private static Map<String, String> settings(Optional<TextFile> file) {
        Map<String, String> settings = new TreeMap<>();
        file.map(TomlNode::parse)
                .ifPresent(top -> collect(top, new TomlTree(top, (path, node) -> node.text()).json(), settings));
        return settings;
    }

    private static void collect(TomlNode node, JsonNode value, Map<String, String> settings) {
        if (node.isTable()) {
            node.entries().forEach(entry -> collect(entry, value.path(entry.key()), settings));
        } else {
            settings.put(node.dottedPath(), value.toString());
        }
    }
}
