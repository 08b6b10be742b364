package dev.versionx.release;

import dev.versionx.json.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The files of an npm workspace with changesets, drawn from a seed. */
final class RandomWorkspace {
    private static final List<String> RANGES = List.of(
            "^%s",
            "^%s",
            "~%s",
            "%s",
            ">=%s",
            "*",
            "workspace:*",
            "workspace:^",
            "workspace:~",
            "workspace:^%s",
            "workspace:%s");

    private final Random random;
    private final boolean peers;
    private final Map<String, String> files = new TreeMap<>();
    private final Map<String, String> versions = new LinkedHashMap<>();
    private final Set<String> skipped = new HashSet<>();

    RandomWorkspace(long seed, boolean peers) {
        this.random = new Random(seed * 7919);
        this.peers = peers;
        IntStream.range(0, 2 + random.nextInt(9))
                .forEach(at -> versions.put(
                        (at % 2 == 0 ? "@acme/p" : "p") + at,
                        random.nextInt(3) + "." + random.nextInt(3) + "." + (1 + random.nextInt(3))));
        List<String> names = new ArrayList<>(versions.keySet());
        // Changesets refuses an ignored package that others need, so only the last one can be.
        String last = names.get(names.size() - 1);
        ObjectNode config = Json.object()
                .put("changelog", false)
                .put("updateInternalDependencies", pick("patch", "patch", "minor"));
        boolean skipsPrivate = random.nextInt(5) == 0;
        config.putObject("privatePackages").put("version", !skipsPrivate).put("tag", false);
        if (skipsPrivate || random.nextInt(4) == 0) {
            skipped.add(last);
            config.set("ignore", Json.MAPPER.valueToTree(skipsPrivate ? List.of() : List.of(last)));
        }
        config.put("bumpVersionsWithWorkspaceProtocolOnly", random.nextInt(8) == 0);
        config.putObject("___experimentalUnsafeOptions_WILL_CHANGE_IN_PATCH")
                .put("onlyUpdatePeerDependentsWhenOutOfRange", random.nextInt(3) == 0)
                .put("updateInternalDependents", random.nextInt(8) == 0 ? "always" : "out-of-range");
        names.forEach(name -> manifest(name, skipsPrivate ? name.equals(last) : random.nextInt(6) == 0));
        Collections.shuffle(names, random);
        int at = 0;
        for (String kind : List.of("fixed", "linked", pick("fixed", "linked"))) {
            int end = at + 2 + random.nextInt(2);
            if (end <= names.size() && random.nextBoolean()) {
                config.withArrayProperty(kind).add(Json.MAPPER.<JsonNode>valueToTree(names.subList(at, end)));
                at = end;
            }
        }
        files.put(".changeset/config.json", Json.pretty(config));
        files.put("package.json", "{\"name\": \"top\", \"private\": true, \"workspaces\": [\"packages/*\"]}\n");
        files.put("package-lock.json", "{\"lockfileVersion\": 3, \"packages\": {}}\n");
        IntStream.range(0, 1 + random.nextInt(4)).forEach(number -> changeset(number, names));
    }

    Map<String, String> files() {
        return files;
    }

    private void manifest(String name, boolean hidden) {
        ObjectNode json = Json.object()
                .put("name", name)
                .put("version", versions.get(name))
                .put("private", hidden);
        versions.forEach((other, version) -> {
            if (!other.equals(name) && random.nextInt(4) == 0) {
                String section = skipped.contains(other)
                        ? "devDependencies"
                        : pick(
                                "dependencies",
                                "dependencies",
                                "devDependencies",
                                "optionalDependencies",
                                peers ? "peerDependencies" : "dependencies");
                String form = RANGES.get(random.nextInt(RANGES.size()));
                boolean older = form.matches("(~|>=)%s") && random.nextBoolean();
                String range = form.replace("%s", older ? version.replaceFirst("\\d+$", "0") : version);
                json.withObjectProperty(section).put(other, range);
                if (section.equals("peerDependencies") && random.nextBoolean()) {
                    json.withObjectProperty("devDependencies").put(other, version);
                }
            }
        });
        files.put("packages/" + name.replace("@acme/", "") + "/package.json", Json.pretty(json) + "\n");
    }

    private void changeset(int number, List<String> names) {
        Collections.shuffle(names, random);
        files.put(
                ".changeset/c" + number + ".md",
                names.stream()
                        .filter(name -> skipped.contains(name) == skipped.contains(names.get(0)))
                        .limit(1 + random.nextInt(2))
                        .map(name -> "\"" + name + "\": "
                                + pick("patch", "patch", "minor", "minor", "major", "major", "none") + "\n")
                        .collect(Collectors.joining("", "---\n", "---\n\nA change.\n")));
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
