package dev.versionx.apply;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.Plans;
import dev.versionx.UpdateOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.PlanExpiredException;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.host.Parallel;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.state.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class ApplyTest extends TwoManifests {
    @Test
    void changesOnlyTheVersionsAndUndoBringsBackEveryByte() {
        assertThat(sandbox.files()).isEqualTo(before);
        assertThat(plan.toJson()).doesNotContain(sandbox.root().toString());
        assertThat(core.apply(plan).files()).containsExactly("package.json", MEMBER);
        Map<String, String> expected = new TreeMap<>(before);
        expected.replaceAll((path, content) -> content.replace("1.0.0", "1.1.0"));
        assertThat(sandbox.files()).isEqualTo(expected);
        core.apply(core.undo());
        assertThat(sandbox.files()).isEqualTo(before);
        assertThat(core.history(9))
                .extracting(Run::kind, Run::status)
                .containsExactly(tuple("undo", Run.Status.APPLIED), tuple("update", Run.Status.UNDONE));
        assertFails(ErrorCode.NOT_FOUND, core::undo, "nothing to undo");
    }

    @Test
    void keepsModesAndSymbolicLinks() throws IOException {
        Path real = Files.move(sandbox.root().resolve(MEMBER), sandbox.root().resolve("real.json"));
        Files.createSymbolicLink(sandbox.root().resolve(MEMBER), Path.of("../../real.json"));
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rwxr-----"));
        core.apply(plan);
        assertThat(sandbox.files()).containsEntry(MEMBER, "-> ../../real.json");
        assertThat(sandbox.files().get("real.json")).startsWith("rwxr-----").contains("1.1.0");
    }

    @Test
    void aSecondApplyIsAlreadyAppliedEvenLaterAndAfterACommit() {
        core.apply(plan);
        sandbox.commit();
        assertThat(after(Duration.ofDays(1)).apply(plan).status()).isEqualTo(Outcome.Status.ALREADY_APPLIED);
        sandbox.write(MEMBER, "{}");
        assertRefused(plan, ErrorCode.PREREQUISITES_CHANGED, MEMBER);
    }

    @Test
    void ofManyAppliesAtOnceOneWins() {
        assertThat(Parallel.map(
                        sandbox.context(),
                        6,
                        Collections.nCopies(6, plan),
                        (context, same) -> core.apply(same).status()))
                .containsOnlyOnce(Outcome.Status.APPLIED);
        assertThat(core.history(9)).hasSize(1);
        assertThat(WorkspaceLock.fileOf(sandbox.root())).doesNotExist();
    }

    @Test
    void aStalePlanNamesWhatChanged() {
        sandbox.write(MEMBER, "{}").write("package-lock.json", "{}").commit();
        assertThatThrownBy(() -> core.apply(plan))
                .isInstanceOfSatisfying(
                        PrerequisitesChangedException.class,
                        error -> assertThat(error.changed()).containsExactly("HEAD", "package-lock.json", MEMBER));
        assertThat(core.audit(1).get(0).event()).isEqualTo("refused");
    }

    @Test
    void aPlanHoldsOnlyWithinItsTime() {
        assertThatThrownBy(() -> after(Duration.ofMinutes(6)).apply(plan)).isInstanceOf(PlanExpiredException.class);
        assertThatThrownBy(() -> after(Duration.ofHours(-1)).apply(plan)).isInstanceOf(PlanExpiredException.class);
        assertThat(sandbox.files()).isEqualTo(before);
        Plan longer = core.update(UpdateOptions.planOnly().ttl(Duration.ofMinutes(30)));
        assertThat(after(Duration.ofMinutes(6)).apply(longer).status()).isEqualTo(Outcome.Status.APPLIED);
    }

    @Test
    void aPlanBoundToTheTreeOutlivesACommitWithTheSameFiles() {
        Plan bound = core.update(UpdateOptions.planOnly().bind(Bind.TREE));
        sandbox.commit();
        assertRefused(plan, ErrorCode.PREREQUISITES_CHANGED, "HEAD");
        assertThat(core.apply(bound).status()).isEqualTo(Outcome.Status.APPLIED);
    }

    @Test
    void anotherUserAppliesItInAnotherCloneButTheirAgentMustWaitForAnImport() {
        sandbox.run("git", "clone", "-q", ".", "../clone");
        sandbox.write("../clone/" + MEMBER, sandbox.read(MEMBER).replace("\r\n", "\n"));
        sandbox.env().put("VERSIONX_DATA_DIR", sandbox.home().resolve("other").toString());
        Context user = sandbox.context().withCwd(sandbox.root().resolveSibling("clone"));
        Core agent = Core.open(user.withOrigin(new Origin(Origin.Transport.MCP_STDIO, "agent")));
        assertFails(ErrorCode.PLAN_UNTRUSTED, () -> agent.apply(plan), "plan import");
        Plans.open(user).add(plan);
        agent.apply(plan);
        assertThat(sandbox.read("../clone/" + MEMBER)).contains("1.1.0").doesNotContain("\r");
    }

    @Test
    void undoKeepsALaterEditElsewhereAndRefusesOneOfTheSameValue() {
        core.apply(plan);
        sandbox.write(MEMBER, sandbox.read(MEMBER).replace("1.1.0", "1.0.5"));
        assertFails(ErrorCode.PREREQUISITES_CHANGED, core::undo, MEMBER);
        sandbox.write(MEMBER, "{\"private\": true, \"devDependencies\": {\"a\": \"1.1.0\"}}");
        core.apply(core.undo());
        assertThat(sandbox.read(MEMBER)).isEqualTo("{\"private\": true, \"devDependencies\": {\"a\": \"1.0.0\"}}");
    }

    @Test
    void undoingAnUndoPutsThePlanInEffectAgain() {
        core.apply(plan);
        Plan undo = core.undo(null, PlanOptions.apply());
        core.undo(undo.id().abbreviated(), PlanOptions.apply());
        assertThat(sandbox.read(MEMBER)).contains("1.1.0");
        assertThat(core.undo().undoes()).contains(plan.id());
    }
}
