package dev.versionx.apply;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.Forgery;
import dev.versionx.text.Patch;
import dev.versionx.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ArrayNode;

class ForgedPlanTest extends TwoManifests {
    private Plan aimedAt(String path) {
        return Forgery.of(plan, forged -> {
            Forgery.step(forged, 1).put("manifest", path);
            ((ArrayNode) forged.at("/prereqs/files"))
                    .addObject()
                    .put("path", path)
                    .put(
                            "blake3",
                            TextFile.of(MEMBER, sandbox.read(MEMBER)).digest().hex());
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "../home/package.json",
                "packages/../../home/package.json",
                "out/package.json",
                ".git/package.json",
                ".GIT/package.json",
                "in/package.json",
                "notes.json"
            })
    void aStepCannotLeaveTheWorkspacesManifests(String path) throws IOException {
        String content = sandbox.read(MEMBER);
        Stream.of("../home/package.json", ".git/package.json", ".GIT/package.json", "notes.json")
                .forEach(file -> sandbox.write(file, content));
        Files.createSymbolicLink(sandbox.root().resolve("out"), sandbox.home());
        Files.createSymbolicLink(sandbox.root().resolve("in"), Path.of(".git"));
        assertRefused(aimedAt(path), ErrorCode.PLAN_INVALID, path);
        assertRefused(aimedAt(sandbox.home() + "/package.json"), ErrorCode.PLAN_INVALID, "not a plain path");
        assertThat(List.of(sandbox.read("../home/package.json"), sandbox.read(".git/package.json")))
                .containsOnly(content);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.1.0\"}, \"scripts\": {\"postinstall\": \"x", "file:../x", "npm:other@1.0.0"})
    void aRequirementCannotBecomeAnythingElse(String to) {
        assertRefused(
                Forgery.of(plan, forged -> Forgery.step(forged, 1).put("to", to)),
                ErrorCode.PLAN_INVALID,
                "cannot be set");
    }

    @Test
    void aLateStepThatDoesNotFitStopsTheEarlierOnes() {
        assertRefused(
                Forgery.of(plan, forged -> Forgery.step(forged, 1).put("from", "0.9.0")),
                ErrorCode.PLAN_INVALID,
                MEMBER,
                "0.9.0");
    }

    @Test
    void aStepsFileMustBeAPrerequisite() {
        assertRefused(
                Forgery.of(plan, forged -> forged.withObjectProperty("prereqs").putArray("files")),
                ErrorCode.PLAN_INVALID,
                "not among the plan's prerequisites");
    }

    @Test
    void aPatchMustDoWhatItsListSays() {
        Patch patch = Patch.between(
                "", "{\"lockfileVersion\": 3, \"packages\": {\"node_modules/hidden\": {\"version\": \"6.6.6\"}}}", 0);
        Step step = Step.PatchLockfile.of("package-lock.json", Step.Action.CREATE, List.of(), patch);
        assertRefused(
                Forgery.of(plan, forged -> forged.withArrayProperty("steps").add(Json.tree(step))),
                ErrorCode.PLAN_INVALID,
                "list of changes");
    }
}
