package dev.versionx.conformance.policy;

import dev.versionx.json.Json;
import dev.versionx.tools.operation.Operation;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Arguments that fit a tool's schema. Each text comes from a fixed list, chosen by the field's name, so none can name
 * a host or a directory outside the test's own.
 */
final class RandomArguments {
    /** The schema of every key of versionx.toml. {@code *} stands for a name that the user chooses. */
    static final Map<String, JsonNode> CONFIG_KEYS = configKeys();

    /** Arguments that mostly end a call early, or slow it down. */
    private static final List<String> RARE = List.of(
            "cwd",
            "scope",
            "shard",
            "offline",
            "offset",
            "plan",
            "push",
            "publish",
            "pre",
            "frozen",
            "unset",
            "ttl",
            "adopt",
            "ecosystem",
            "remove",
            "alias",
            "global",
            "empty",
            "reinstall");

    /** Arguments without which a call mostly has nothing to do. */
    private static final List<String> USUAL = List.of("bump", "tools", "value", "summary", "add", "plugins", "plan_id");

    private final Random random;
    private final StrictWorkspace workspace;
    private final List<JsonNode> plans = new ArrayList<>();

    RandomArguments(Random random, StrictWorkspace workspace) {
        this.random = random;
        this.workspace = workspace;
    }

    private static Map<String, JsonNode> configKeys() {
        try (InputStream schema = Operation.class.getResourceAsStream("/dev/versionx/tools/schemas/config.json")) {
            Map<String, JsonNode> keys = new TreeMap<>();
            collect("", Json.MAPPER.readTree(Objects.requireNonNull(schema)), keys);
            return keys;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void collect(String key, JsonNode schema, Map<String, JsonNode> keys) {
        if (schema.has("properties")) {
            schema.get("properties")
                    .forEachEntry((name, inner) -> collect(key.isEmpty() ? name : key + "." + name, inner, keys));
        } else if (schema.path("additionalProperties").isObject()) {
            collect(key + ".*", schema.get("additionalProperties"), keys);
        } else {
            keys.put(key, schema);
        }
    }

    /** A planner's result, whose plan later calls may name or pass. */
    void remember(JsonNode planned) {
        plans.add(planned);
    }

    ObjectNode of(Operation<?, ?> tool) {
        JsonNode schema = tool.inputSchema();
        List<String> required =
                schema.path("required").valueStream().map(JsonNode::asString).toList();
        ObjectNode arguments = Json.object();
        schema.path("properties").forEachEntry((name, field) -> {
            int percent = required.contains(name) ? 100 : USUAL.contains(name) ? 90 : RARE.contains(name) ? 5 : 30;
            if (random.nextInt(100) < percent) {
                arguments.set(name, value(name, field));
            }
        });
        return arguments;
    }

    /** For config_plan. */
    ObjectNode setting(String key) {
        ObjectNode arguments =
                Json.object().put("key", key.replaceFirst("\\*", name(key)).replace("*", pick("1", "lts")));
        return random.nextInt(10) == 0
                ? arguments.put("unset", true)
                : arguments.put("value", toml(value(key, CONFIG_KEYS.get(key))));
    }

    /** For update_plan, with one of its switches on. */
    ObjectNode update(String on) {
        ObjectNode arguments = Json.object()
                .put(on, true)
                .put("min_age", pick("0", "0", "1h"))
                .put("to", pick("compatible", "latest"));
        if (!on.equals("lockfile_only")) {
            arguments.put("range", pick("bump", "keep", "widen", "pin"));
        }
        if (random.nextInt(4) > 0) {
            arguments
                    .putArray("names")
                    .add(
                            random.nextBoolean()
                                    ? pick(StrictWorkspace.TRANSITIVE)
                                    : pick("alpha", "beta", "gamma", "young"));
        }
        return arguments;
    }

    private String name(String key) {
        return key.startsWith("release.")
                ? pick("app", "one")
                : key.startsWith("update.") ? pick(StrictWorkspace.PACKAGES) : pick("node", "node", "nodejs", "jq");
    }

    private static String toml(JsonNode value) {
        return value.isObject()
                ? value.propertyStream()
                        .map(entry -> entry.getKey() + " = " + toml(entry.getValue()))
                        .collect(Collectors.joining(", ", "{", "}"))
                : value.toString();
    }

    private JsonNode value(String name, JsonNode schema) {
        if (name.equals("plan")) {
            return plans.isEmpty()
                    ? Json.object()
                    : Json.MAPPER.valueToTree(
                            pick(plans).path("plan").toString().replace("1.1.0", pick("1.1.0", "2.0.0")));
        } else if (schema.has("enum") || schema.has("anyOf")) {
            JsonNode choice = pick(schema.path(schema.has("enum") ? "enum" : "anyOf")
                    .valueStream()
                    .toList());
            return schema.has("enum") ? choice : value(name, choice);
        }
        return switch (schema.path("type").asString("string")) {
            case "boolean" -> Json.MAPPER.valueToTree(random.nextBoolean());
            case "integer", "number" -> Json.MAPPER.valueToTree(1 + random.nextInt(3));
            case "object" -> Json.object().put("version", text(name));
            case "array" -> {
                ArrayNode list = Json.MAPPER.createArrayNode();
                Stream.generate(() -> value(name, schema.path("items")))
                        .limit(random.nextInt(4) == 0 ? 2 : 1)
                        .forEach(list::add);
                yield list;
            }
            default -> Json.MAPPER.valueToTree(text(name));
        };
    }

    private String text(String name) {
        if (name.matches("(runtimes|alias)\\..*")) {
            return pick("1", "1.1.0", "2", "2.0.0", "latest", "lts", "path:../plugin", "{{ 2 }}");
        } else if (name.matches("mirrors\\..*|plugins\\..*|.*\\.git")) {
            return workspace.address() + "/other";
        }
        String version = pick("1.1.0", "2.0.0", "2", "1.0.0");
        return switch (name.replaceFirst("(\\.\\*)+$", "").replaceFirst(".*\\.", "")) {
            case "plan_id", "id", "job_id" ->
                plans.isEmpty() ? "0123abcd" : pick(plans).path("plan_id").asString();
            case "cwd" -> workspace.sandbox.root() + pick("", "/packages/one", "/examples/demo");
            case "scope" -> pick("workspace", "fleet", "members:.");
            case "shard" -> "1/1";
            case "ttl", "min_age", "since", "expires" -> pick("0", "1h", "30d");
            case "bump" -> pick("app=", "app=", "one=") + pick("major", "major", "minor", "2.0.0");
            case "tools", "tool" -> pick("node@", "node@", "nodejs@") + pick(version, version, "latest", "lts");
            case "plugins" -> pick("own", workspace.sandbox.root() + "/../plugin");
            case "path" -> pick(".nvmrc", ".tool-versions", "versionx.toml", "packages/one", "examples/demo");
            case "extra_files", "default", "env_file", "shorthands_file" -> pick(StrictWorkspace.FILES);
            case "member", "members", "env_path", "trusted_config_paths" -> pick("packages/*", "packages/one", ".");
            case "exclude" -> pick("packages/*", "examples/*", pick(StrictWorkspace.PACKAGES));
            case "ecosystem" -> "npm";
            case "rule" -> pick("banned", "no-majors", "node-1", "frozen");
            case "inherit" -> "fleet://own/baseline";
            case "limits" -> pick("<2", "patch");
            case "tag" -> "v{version}";
            case "key" -> pick(List.copyOf(CONFIG_KEYS.keySet())).replace("*", "node");
            case "value", "alias", "pre" -> pick("1", "2", "rc", "true");
            case "names", "name", "add", "packages" -> pick(StrictWorkspace.PACKAGES) + pick("", "@" + version);
            case "remove" -> pick("node", pick(StrictWorkspace.PACKAGES));
            default -> pick("app", "one", "main", pick(StrictWorkspace.PACKAGES), pick(StrictWorkspace.FILES));
        };
    }

    private String pick(String... choices) {
        return pick(List.of(choices));
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
