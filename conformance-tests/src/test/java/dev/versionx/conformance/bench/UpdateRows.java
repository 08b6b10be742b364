package dev.versionx.conformance.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.json.Json;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An update of an application with a lockfile: beside npm-check-updates and npm, and with one conflict beside none. */
record UpdateRows(Table table, Supplier<Sandbox> sandboxes) {
    private static final int PACKAGES = 50;
    private static final int ROUNDS = 5;

    void measure(String ncu) {
        try (NpmRegistry registry = new NpmRegistry()) {
            Workloads.publish(registry, PACKAGES);
            Sandbox theirs = Workloads.locked(sandboxes.get(), registry, PACKAGES);
            Side peer = new Side(theirs, "sh", "-c", "\"$0\" -u && npm install --package-lock-only", ncu)
                    .after(Benchmarks.EMPTY_CACHES + " && git checkout -q .")
                    .answering(output -> lockedVersions(theirs));
            String both = "`ncu -u`, `npm install --package-lock-only`";
            table.compare("`update --plan`, 50 dependencies", update(registry), both, peer, 0.7, ROUNDS);
            table.compare("The same with no daemon", update(registry, "--no-daemon"), both, peer, 0.7, ROUNDS);

            Side clean = update(registry).answering(plan -> planned(plan).size());
            conflict("With a conflict that the registry shows", Map.of("dep-1", "<3"), clean);
            conflict("With a conflict that only npm finds", Map.of("host", "1"), clean);
        }
    }

    private void conflict(String work, Map<String, String> peers, Side clean) {
        try (NpmRegistry registry = new NpmRegistry()) {
            Workloads.publish(registry, PACKAGES, peers);
            registry.publish("host", "1.0.0", "{\"peerDependencies\": {\"dep-1\": \"<3\"}}");
            Side capped = update(registry).answering(plan -> {
                assertThat(planned(plan)).containsEntry("dep-1", "2.19.1").containsEntry("dep-2", "3.9.2");
                return planned(plan).size();
            });
            table.compare(work, capped, "With none", clean, 3, ROUNDS);
        }
    }

    private Side update(NpmRegistry registry, String... flags) {
        return Side.versionx(
                        Workloads.locked(sandboxes.get(), registry, PACKAGES),
                        Stream.concat(Stream.of("update", "--plan", "--to", "latest"), Stream.of(flags))
                                .toArray(String[]::new))
                .after(Benchmarks.EMPTY_CACHES)
                .answering(UpdateRows::planned);
    }

    private static Map<String, String> planned(String plan) {
        return Json.parse(plan)
                .path("steps")
                .valueStream()
                .filter(step -> step.path("type").asString().equals("patch_lockfile"))
                .flatMap(step -> step.path("changes").valueStream())
                .collect(Collectors.toMap(
                        change -> change.path("name").asString(),
                        change -> change.path("to").asString()));
    }

    private static Map<String, String> lockedVersions(Sandbox sandbox) {
        return Json.parse(sandbox.read("package-lock.json"))
                .path("packages")
                .propertyStream()
                .filter(entry -> entry.getKey().startsWith("node_modules/dep-"))
                .collect(Collectors.toMap(
                        entry -> entry.getKey().substring("node_modules/".length()),
                        entry -> entry.getValue().path("version").asString()));
    }
}
