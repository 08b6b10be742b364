package dev.versionx.apply;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.Errand;
import dev.versionx.testing.Playground;
import dev.versionx.testing.Trial;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What holds of every plan, each in a random workspace of its own. {@code laws.rounds} and {@code laws.seed} try more. */
class PlanLawsIT {
    static Stream<Arguments> cases() {
        Random seeds = new Random(Long.getLong("laws.seed", 1));
        return IntStream.range(0, Integer.getInteger("laws.rounds", 1))
                .boxed()
                .flatMap(round -> Stream.of(Errand.values()))
                .map(errand -> Arguments.of(errand, seeds.nextLong()));
    }

    @MethodSource("cases")
    @ParameterizedTest
    void aPlanRoundTripsLeavesNothingToPlanAndIsTakenBackByItsUndo(Errand errand, long seed, @TempDir Path temporary) {
        try (Playground ground = new Playground(temporary, seed)) {
            ground.save("base");
            Trial trial = Trial.of(ground, "base", errand);
            Plan plan = trial.plan();
            assertRoundTrips(plan, new Random(seed));

            // Each undo goes one further back, each changeset is one more, and each waiver ends later.
            if (!Set.of(Errand.UNDO, Errand.CHANGESET, Errand.WAIVER).contains(errand)) {
                assertThat(errand.plan(ground.context()).steps())
                        .as("the next plan")
                        .isEmpty();
            }
            trial.assertIs(trial.after(), "after planning again");

            if (plan.steps(Step.Task.class).stream().noneMatch(Step.Task::permanent)) {
                Plan undo = trial.core().undo(plan.id().hex(), PlanOptions.apply());
                assertRoundTrips(undo, new Random(seed));
                Map<String, String> expected = new HashMap<>(trial.before());
                if (errand == Errand.UNDO) {
                    // The files of a release come back, and its commit and tag are for the user to make again.
                    assertThat(undo.notes()).contains("The commit and its tags are not made again.");
                    expected.put("project:git", ground.picture().get("project:git"));
                }
                trial.assertIs(expected, "after the undo");
            }
        }
    }

    private static void assertRoundTrips(Plan plan, Random random) {
        JsonNode shuffled = shuffled(plan.toTree(), random);
        for (String text : List.of(plan.toJson(), shuffled.toString(), Json.pretty(shuffled))) {
            Plan read = Plan.fromJson(text);
            assertThat(read).isEqualTo(plan);
            assertThat(Json.parse(Json.pretty(read.steps()))).isEqualTo(Json.parse(Json.pretty(plan.steps())));
            assertThat(Json.parse(read.toJson())).isEqualTo(Json.parse(plan.toJson()));
        }
    }

    private static JsonNode shuffled(JsonNode node, Random random) {
        if (node.isArray()) {
            ArrayNode array = Json.MAPPER.createArrayNode();
            node.forEach(item -> array.add(shuffled(item, random)));
            return array;
        } else if (!node.isObject()) {
            return node;
        }
        List<Map.Entry<String, JsonNode>> fields = new ArrayList<>(node.properties());
        Collections.shuffle(fields, random);
        ObjectNode object = Json.object();
        fields.forEach(field -> object.set(field.getKey(), shuffled(field.getValue(), random)));
        return object;
    }
}
