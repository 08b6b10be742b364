package dev.versionx.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.apply.Outcome;
import dev.versionx.plan.Plan;
import org.junit.jupiter.api.Test;

class OutcomeIT extends ReleaseCase {
    @Test
    void theResultNamesTheCommitTagsAndPushAndARepeatNamesTheSame() {
        single();
        change(".", "feat: more");
        remote();
        Plan plan = core().release(PLAN.push());

        for (Outcome.Status status : Outcome.Status.values()) {
            Outcome outcome = core().apply(plan);

            assertThat(outcome.status()).isEqualTo(status);
            assertThat(outcome.files()).containsExactlyInAnyOrder("package.json", "CHANGELOG.md");
            assertThat(outcome.commit()).isEqualTo(git("rev-parse", "HEAD"));
            assertThat(outcome.tags()).containsExactly("v1.1.0");
            assertThat(outcome.pushed()).containsExactly("main to origin");
            assertThat(outcome.installs()).isEmpty();
        }
    }

    @Test
    void anUndoClaimsNoCommitAndSaysWhatItRemoved() {
        single();
        change(".", "fix: less");
        core().release(APPLY);

        Outcome outcome = core().apply(core().undo());

        assertThat(outcome.commit()).isNull();
        assertThat(outcome.tags()).isEmpty();
        assertThat(outcome.other())
                .containsExactlyInAnyOrder(
                        "Finished the deletion of the tag v1.0.1", "Finished the removal of the last commit of main");
    }
}
