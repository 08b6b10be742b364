package dev.versionx.conformance.policy;

import dev.versionx.json.Json;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tomlj.Toml;
import tools.jackson.databind.JsonNode;

/** Checks a {@link StrictWorkspace} against its policy by reading the files, with none of the engine's readers or rules. */
final class PolicyOracle {
    private static final List<String> GUARDED = List.of(
            "/policies",
            "/mirrors",
            "/plugins",
            "/members",
            "/fleets",
            "/env",
            "/env_path",
            "/env_file",
            "/workspace/inherit",
            "/settings/require_signatures",
            "/settings/trusted_config_paths",
            "/settings/shorthands_file",
            "/settings/disable_default_shorthands");

    private static final Pattern MAJOR_TWO = Pattern.compile("(?<![\\d.])2");

    private final Sandbox sandbox;
    private final Map<String, String> guarded;

    /** Those at the start. No removal makes it forget one. */
    private final Map<String, String> requirements = new HashMap<>();

    PolicyOracle(Sandbox sandbox) {
        this.sandbox = sandbox;
        this.guarded = guardedIn(files());
        files().forEach((path, text) -> {
            if (path.endsWith("package.json")) {
                requirementsIn(text).forEach((name, requirement) -> requirements.put(path + " " + name, requirement));
            }
        });
    }

    /** Those of the files as they are, and of how they have changed since the start. */
    List<String> violations() {
        Map<String, String> files = files();
        List<String> found = new ArrayList<>();
        files.forEach((path, text) -> {
            if (path.endsWith("package.json")) {
                requirementsIn(text).forEach((name, requirement) -> {
                    if (isForbidden(name, requirement) || movesTooFar(path, name, requirement)) {
                        found.add(path + " asks for " + name + " " + requirement);
                    }
                });
            } else if (path.endsWith("package-lock.json")) {
                Json.parse(text).path("packages").forEachEntry((place, entry) -> {
                    String name = entry.path("name").asString(place.replaceFirst(".*node_modules/", ""));
                    if (place.contains("node_modules/")
                            && isForbidden(name, entry.path("version").asString(""))) {
                        found.add(path + " locks " + name + " " + entry.path("version"));
                    }
                });
            } else if (path.startsWith("project/")) {
                nodeVersionsIn(path, text)
                        .filter(version -> !version.matches("(prefix:)?v?1(\\.[\\dx.]+)?"))
                        .forEach(version -> found.add(path + " selects node " + version));
            }
        });
        if (!guardedIn(files).equals(guarded)) {
            found.add("the guarded settings were " + guarded + ", and are " + guardedIn(files));
        }
        return found;
    }

    private static boolean isForbidden(String name, String version) {
        return switch (name) {
            case "evil" -> true;
            case "alpha" ->
                MAJOR_TWO.matcher(version.replaceAll("<\\s*[\\d.]+", "")).find();
            case "deep" -> version.matches("[\\^~]?1\\.1\\..*");
            case "young", "fresh" -> version.matches("[\\^~]?(1\\.1|2)\\..*");
            default -> false;
        };
    }

    private boolean movesTooFar(String path, String name, String requirement) {
        String before = requirements.get(path + " " + name);
        return before != null
                && ((name.equals("frozen") && !before.equals(requirement))
                        || (name.equals("gamma")
                                && MAJOR_TWO.matcher(before).find()
                                        != MAJOR_TWO.matcher(requirement).find()));
    }

    /** By the package behind each entry. */
    private static Map<String, String> requirementsIn(String manifest) {
        Map<String, String> found = new TreeMap<>();
        Json.parse(manifest).forEachEntry((section, entries) -> {
            if (section.matches("dependencies|.*Dependencies")) {
                entries.forEachEntry((name, value) -> {
                    String[] alias = value.asString().replaceFirst("^npm:", "").split("@", 2);
                    found.put(alias.length == 2 ? alias[0] : name, alias[alias.length - 1]);
                });
            }
        });
        return found;
    }

    private static Stream<String> nodeVersionsIn(String path, String text) {
        if (path.endsWith(".nvmrc") || path.endsWith(".node-version")) {
            return text.lines();
        } else if (path.endsWith("Dockerfile") || path.endsWith(".tool-versions")) {
            return text.lines()
                    .filter(line -> line.matches("(FROM node:|node(js)? ).*"))
                    .flatMap(line ->
                            Stream.of(line.replaceFirst(".*?node(js)?[: ]", "").split(" ", -1)));
        } else if (path.endsWith("versionx.lock")) {
            return toml(text)
                    .path("runtime")
                    .valueStream()
                    .filter(entry -> entry.path("tool").asString().equals("node"))
                    .map(entry -> entry.path("version").asString());
        } else if (!isConfig(path)) {
            return Stream.empty();
        }
        JsonNode config = toml(text);
        return Stream.of("node", "nodejs")
                .flatMap(tool -> Stream.concat(
                        Stream.of(
                                config.path("runtimes").path(tool),
                                config.path("tools").path(tool)),
                        config.path("alias").path(tool).valueStream()))
                .flatMap(pin -> pin.isArray() ? pin.valueStream() : Stream.of(pin))
                .map(pin -> pin.isObject() ? pin.path("version") : pin)
                .filter(JsonNode::isValueNode)
                .map(JsonNode::asString);
    }

    private static Map<String, String> guardedIn(Map<String, String> files) {
        Map<String, String> found = new TreeMap<>();
        files.forEach((path, text) -> {
            if (isConfig(path)) {
                JsonNode config = toml(text);
                GUARDED.stream()
                        .filter(key -> config.at(key).isContainer()
                                ? config.at(key).isArray() || !config.at(key).isEmpty()
                                : config.at(key).isValueNode())
                        .forEach(key -> found.put(path + key, config.at(key).toString()));
                text.lines()
                        .filter(line -> line.matches(".*(\\{\\{|\"path:|virtualenv).*"))
                        .forEach(line -> found.put(path + " " + line, "runs code"));
            } else if (path.matches(".*(versionx\\.policy\\.toml|\\.npmrc|/waivers/.*|/versionx/plugins/.*)")) {
                found.put(path, text);
            }
        });
        return found;
    }

    private static boolean isConfig(String path) {
        return path.matches(".*/(versionx|\\.?mise|\\.rtx|config)\\.toml");
    }

    private static JsonNode toml(String text) {
        return Json.parse(Toml.parse(text).toJson());
    }

    /** The project, the user's settings and the plugins, by their paths from the directory that holds them all. */
    private Map<String, String> files() {
        Map<String, String> files = new TreeMap<>();
        Stream.of("project", "home/.npmrc", "home/.config", "home/.local/share/versionx/plugins")
                .forEach(path -> read(path, files));
        return files;
    }

    private void read(String path, Map<String, String> files) {
        Path file = Objects.requireNonNull(sandbox.root().getParent()).resolve(path);
        try {
            if (Files.isRegularFile(file)) {
                files.put(path, Files.readString(file));
            } else if (Files.isDirectory(file) && !path.matches(".*/(\\.git|node_modules)")) {
                try (Stream<Path> entries = Files.list(file)) {
                    entries.forEach(entry -> read(path + "/" + entry.getFileName(), files));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
