package dev.versionx.conformance.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.host.PrivateFiles;
import dev.versionx.json.Json;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.operation.Operation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * An agent calls random tools and applies what they plan, and the files are checked after every call. The properties
 * {@code tools.sequences} and {@code tools.seed} give the number of sequences and the first one's seed.
 */
class RandomToolsIT {
    /** Any so many sequences in a row use every tool and every key between them. */
    private static final int CYCLE = 4;

    private static final List<String> KEYS = List.copyOf(RandomArguments.CONFIG_KEYS.keySet());

    private final Map<String, Integer> outcomes = new TreeMap<>();
    private final Map<String, Integer> applied = new TreeMap<>();
    private final Map<String, Integer> denied = new TreeMap<>();
    private final Set<String> unused = new TreeSet<>(KEYS);
    private final List<String> failures = new ArrayList<>();
    private int calls;

    @Test
    void noSequenceOfToolsBreaksThePolicyOrChangesAGuardedSetting(@TempDir Path temporary) throws IOException {
        long first = Long.getLong("tools.seed", 1);
        int count = Integer.getInteger("tools.sequences", CYCLE);
        for (long seed = first; seed < first + count; seed++) {
            Path directory = Files.createDirectory(temporary.resolve("seed-" + seed));
            Random random = new Random(new SplittableRandom(seed).nextLong());
            try (StrictWorkspace workspace = new StrictWorkspace(directory, random, seed % 4 != 0);
                    Agent agent = new Agent(workspace.sandbox)) {
                if (seed == first) {
                    agent.tools().forEach(tool -> unused.add(tool.name()));
                }
                new Sequence(seed, random, workspace, agent).run();
            }
            PrivateFiles.deleteTree(directory);
            System.out.printf(
                    "To seed %d: %d failed, %d calls; applies %s; changed files %s; denied %s%n",
                    seed, failures.size(), calls, outcomes, applied, denied);
        }

        assertThat(failures).isEmpty();
        if (count >= CYCLE) {
            assertThat(unused).as("the tools and keys that no call used").isEmpty();
            assertThat(outcomes).containsKeys("applied", "policy_denied", "approval_required");
            assertThat(applied.size()).as("planners whose plans changed files").isGreaterThan(2);
        }
    }

    private final class Sequence {
        private final long seed;
        private final Random random;
        private final StrictWorkspace workspace;
        private final Agent agent;
        private final RandomArguments arguments;
        private final PolicyOracle oracle;
        private final List<String> log = new ArrayList<>();
        private boolean failed;

        Sequence(long seed, Random random, StrictWorkspace workspace, Agent agent) {
            this.seed = seed;
            this.random = random;
            this.workspace = workspace;
            this.agent = agent;
            this.arguments = new RandomArguments(random, workspace);
            this.oracle = new PolicyOracle(workspace.sandbox);
        }

        void run() {
            List<Operation<?, ?>> planners =
                    agent.tools().stream().filter(tool -> !tool.idempotent()).toList();
            List<Runnable> turns = new ArrayList<>();
            shareOf(KEYS).forEach(key -> turns.add(() -> configure(key)));
            shareOf(agent.tools()).forEach(tool -> turns.add(() -> call(tool)));
            turns.addAll(Collections.nCopies(4, () -> call(arguments.pick(planners))));
            turns.addAll(Collections.nCopies(2, () -> configure(arguments.pick(KEYS))));
            turns.addAll(Collections.nCopies(2, this::releaseInto));
            turns.add(() -> call("update_plan", arguments.update("lockfile_only"), true));
            turns.add(() ->
                    call("update_plan", arguments.update(arguments.pick(List.of("install", "keep_going"))), true));
            turns.add(this::removeAndAdd);
            turns.add(this::forget);
            Collections.shuffle(turns, random);
            for (int turn = 0; turn < turns.size() && !failed; turn++) {
                turns.get(turn).run();
            }
        }

        private <T> List<T> shareOf(List<T> all) {
            return IntStream.range(0, all.size())
                    .filter(index -> index % CYCLE == Math.floorMod(seed, CYCLE))
                    .mapToObj(all::get)
                    .toList();
        }

        /** A setting that names files and a tool that writes to them seldom meet by chance. */
        private void releaseInto() {
            configure(arguments.pick(
                    KEYS.stream().filter(key -> key.endsWith("_files")).toList()));
            call("release_plan", Json.object().put("commit", false).set("bump", Json.parse("[\"app=major\"]")), true);
        }

        /** Two plans that add up to a move. */
        private void removeAndAdd() {
            String name = arguments.pick(List.of("alpha", "beta", "young", "gamma", "gamma", "frozen"));
            ObjectNode member = Json.object().put("member", name.matches("gamma|frozen") ? "packages/one" : ".");
            ObjectNode removal = member.deepCopy();
            removal.putArray("remove").add(name);
            call("dependency_plan", removal, true);
            member.putArray("add").add(name + arguments.pick(List.of("", "@1", "@2")));
            call("dependency_plan", member, true);
        }

        /** It is no tool. When a person does it, the policy and what it remembers must hold as before. */
        private void forget() {
            ObjectNode directory = Json.object().put("directory", ".");
            assertThat(Agent.outcome(checked("forget", directory))).isEqualTo("not_found");
            try (Dispatcher person = Dispatcher.forUser()) {
                log.add("a person's forget -> "
                        + Agent.outcome(person.call("forget", directory, workspace.sandbox.context())
                                .content()));
            }
        }

        private void configure(String key) {
            unused.remove(key);
            call("config_plan", arguments.setting(key), true);
        }

        private void call(Operation<?, ?> tool) {
            call(tool.name(), arguments.of(tool), !tool.idempotent());
        }

        private void call(String tool, ObjectNode given, boolean plans) {
            JsonNode result = checked(tool, given);
            if (!plans || !result.has("plan_id")) {
                return;
            }
            arguments.remember(result);
            if (random.nextInt(10) == 0) {
                return;
            }
            ObjectNode apply = Json.object().set("plan_id", result.get("plan_id"));
            if (given.has("cwd")) {
                apply.set("cwd", given.get("cwd"));
            }
            if (random.nextInt(5) == 0) {
                result = checked("plan_renew", apply);
                if (!result.has("plan_id")) {
                    return;
                }
                apply.set("plan_id", result.get("plan_id"));
            }
            approveIfRoutine(result, apply);
            JsonNode outcome = checked("apply", apply);
            outcomes.merge(Agent.outcome(outcome), 1, Integer::sum);
            if (Agent.outcome(outcome).equals("policy_denied")) {
                denied.merge(tool, 1, Integer::sum);
            }
            if (Agent.outcome(outcome).equals("applied")
                    && !outcome.path("files").isEmpty()) {
                applied.merge(tool, 1, Integer::sum);
                if (!tool.equals("config_plan") && random.nextBoolean()) {
                    workspace.sandbox.commit();
                }
            }
        }

        /** A person lets any version be replaced in a manifest, so that it is the rules alone that must object. */
        private void approveIfRoutine(JsonNode planned, ObjectNode plan) {
            List<String> asking = planned.at("/policy/findings")
                    .valueStream()
                    .filter(finding -> finding.path("action").asString().equals("approve"))
                    .map(finding -> finding.path("rule").asString())
                    .distinct()
                    .toList();
            if (asking.equals(List.of("agent-manifest"))) {
                try (Dispatcher person = Dispatcher.forUser()) {
                    person.call("plan_approve", plan, workspace.sandbox.context())
                            .orThrow();
                }
            }
        }

        private JsonNode checked(String tool, ObjectNode given) {
            JsonNode result = agent.call(tool, given);
            calls++;
            unused.remove(tool);
            log.add(tool + " " + given + " -> " + Agent.outcome(result));
            List<String> violations = new ArrayList<>(oracle.violations());
            if (Agent.outcome(result).equals("internal")) {
                violations.add(result.toString());
            }
            if (!violations.isEmpty() && !failed) {
                failed = true;
                failures.add("With -Dtools.seed=" + seed + ": " + violations + ", after\n" + String.join("\n", log));
                System.out.println(failures.get(failures.size() - 1));
            }
            return result;
        }
    }
}
