package dev.versionx.host;

import dev.versionx.error.VersionxException;
import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where package managers, git and Versionx keep credentials, for one child process. */
final class CredentialFiles {
    /** In a project's directory or any above it, and in the home directory. */
    private static final List<String> IN_DIRECTORIES = List.of(
            ".npmrc",
            ".yarnrc",
            ".yarnrc.yml",
            "bunfig.toml",
            "pnpm-workspace.yaml",
            ".cargo/config",
            ".cargo/config.toml",
            "uv.toml",
            "poetry.toml",
            "pyproject.toml",
            "requirements.txt",
            "gradle.properties",
            ".mvn/maven.config",
            ".mvn/settings.xml",
            "settings.xml",
            ".git/config",
            ".env",
            "versionx.toml",
            "versionx.local.toml",
            ".rtx.toml",
            ".rtx.local.toml",
            "mise.toml",
            "mise.local.toml",
            ".mise.toml",
            ".mise.local.toml");

    /** A variable that names a directory, that directory's default below the home, and the files in it. */
    private record Home(String variable, String fallback, List<String> files) {}

    private static final List<Home> HOMES = List.of(
            new Home(
                    "HOME",
                    ".",
                    List.of(
                            ".bunfig.toml",
                            ".netrc",
                            "_netrc",
                            ".pypirc",
                            ".pip/pip.conf",
                            ".m2/settings.xml",
                            ".gitconfig",
                            ".git-credentials",
                            "Library/Application Support/pip/pip.conf",
                            "Library/Application Support/pypoetry/auth.toml")),
            new Home(
                    "XDG_CONFIG_HOME",
                    ".config",
                    List.of(
                            ".bunfig.toml",
                            "pnpm/rc",
                            "pnpm/auth.ini",
                            "pip/pip.conf",
                            "uv/uv.toml",
                            "pypoetry/auth.toml",
                            "pypoetry/config.toml",
                            "go/env",
                            "git/config",
                            "git/credentials",
                            "versionx/config.toml")),
            new Home("XDG_DATA_HOME", ".local/share", List.of("uv/credentials/credentials.toml")),
            new Home("CARGO_HOME", ".cargo", List.of("credentials", "credentials.toml", "config", "config.toml")),
            new Home("GRADLE_USER_HOME", ".gradle", List.of("gradle.properties")),
            new Home("POETRY_CONFIG_DIR", ".config/pypoetry", List.of("auth.toml", "config.toml")),
            new Home("VERSIONX_CONFIG_DIR", ".config/versionx", List.of("config.toml")),
            new Home("MAVEN_HOME", ".m2", List.of("conf/settings.xml")));

    private static final List<String> OF_SYSTEM = List.of(
            "/etc/npmrc", "/usr/local/etc/npmrc", "/etc/pip.conf", "/etc/uv/uv.toml", "/etc/maven/settings.xml");

    /** The variables that name such a file. */
    private static final Pattern NAMES_ONE = Pattern.compile(
            "(?i)npm_config_(user|global)config|NETRC|(PIP|UV|VERSIONX)_CONFIG_FILE|GOENV|GIT_CONFIG_(GLOBAL|SYSTEM)");

    /** A file that a setting or a command line names: a dotenv file, or Maven's settings. */
    private static final Pattern REFERENCE = Pattern.compile(
            "(?m)(?:^\\s*(?:env_file|_\\.file)\\s*=\\s*\\[?[\"']|(?:^|\\s)(?:-g?s|--(?:global-)?settings)[\\s=]+)([^\\s\"']+)");

    private final Map<String, String> env;
    private final KnownCredentials known;
    private final Set<Path> seen = new HashSet<>();

    private CredentialFiles(Map<String, String> env) {
        this.env = env;
        this.known = new KnownCredentials(env);
    }

    /** All that a child with this environment and these arguments could come by, and what the request's own has. */
    static SecretMasker of(Context context, Map<String, String> env, Path directory, List<String> arguments) {
        Map<String, String> both = new TreeMap<>(env);
        both.putAll(context.env());
        CredentialFiles files = new CredentialFiles(both);
        files.known.addVariables(context.env());
        files.known.addVariables(env);
        String line = String.join(" ", arguments);
        files.known.addAddresses(line);
        Stream.of(context.env(), env).distinct().forEach(variables -> files.readUsers(directory, variables));
        files.follow(directory, line + " " + files.env.getOrDefault("MAVEN_ARGS", ""));
        Stream.concat(context.directories().home().stream(), Stream.of(directory, context.cwd()))
                .flatMap(start -> Stream.iterate(start, Objects::nonNull, Path::getParent))
                .distinct()
                .forEach(above -> IN_DIRECTORIES.forEach(name -> files.read(above, name, false)));
        return files.known.secrets();
    }

    private void readUsers(Path directory, Map<String, String> variables) {
        for (Home home : HOMES) {
            Stream.concat(
                            Stream.ofNullable(variables.get(home.variable())),
                            Stream.ofNullable(variables.get("HOME")).map(own -> own + "/" + home.fallback()))
                    .forEach(base -> home.files().forEach(name -> read(directory, base + "/" + name, false)));
        }
        variables.forEach((name, value) -> {
            if (NAMES_ONE.matcher(name).matches()) {
                text(directory, value).ifPresent(name.equals("NETRC") ? known::addNetrc : known::addSettings);
            }
        });
        OF_SYSTEM.forEach(name -> read(directory, name, false));
    }

    private void read(Path directory, String path, boolean referred) {
        text(directory, path).ifPresent(text -> {
            if (text.stripLeading().startsWith("<")) {
                known.addXml(text);
            } else if (referred || path.equals(".env")) {
                known.addDotenv(text);
            } else if (path.endsWith("netrc")) {
                known.addNetrc(text);
            } else if (path.matches(
                    "\\.?(versionx|rtx|mise)\\..*|pyproject\\.toml|requirements\\.txt|pnpm-workspace\\.yaml")) {
                // Their keys are the names of packages and tools, such as jsonwebtoken.
                known.addConfig(text);
            } else {
                known.addSettings(text);
            }
            if (!referred) {
                follow(directory, text);
            }
        });
    }

    private void follow(Path directory, String text) {
        REFERENCE.matcher(text).results().forEach(found -> read(directory, found.group(1), true));
    }

    /** Nothing for a file that was read already, or that is unreadable or too large to be settings. */
    private Optional<String> text(Path directory, String path) {
        try {
            Path file = directory.resolve(path).normalize();
            return Files.isRegularFile(file) && seen.add(file)
                    ? Optional.of(TextFile.decode(path, InputLimits.SHORT_FILE.read(file, path))
                            .text())
                    : Optional.empty();
        } catch (IOException | InvalidPathException | VersionxException e) {
            return Optional.empty();
        }
    }
}
