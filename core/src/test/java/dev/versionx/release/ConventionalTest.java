package dev.versionx.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.git.CommitChanges;
import dev.versionx.release.decide.BumpLevel;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConventionalTest {
    private static BumpLevel level(String version, String... messagesOldestFirst) {
        List<CommitChanges> revisions = new ArrayList<>();
        for (String message : messagesOldestFirst) {
            revisions.add(
                    0,
                    new CommitChanges(
                            String.valueOf(revisions.size() + 1).repeat(40), List.of(), message, List.of(), true));
        }
        return ConventionalCommit.of(revisions).stream()
                .map(commit -> commit.level(SemVer.parse(version).orElseThrow()))
                .reduce(BumpLevel.NONE, BumpLevel::max);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fix: a | PATCH
            perf(db): a | PATCH
            FEAT: a | MINOR
            feat(api)!: a | MAJOR
            chore: a~~BREAKING CHANGE: gone | MAJOR
            fix: a~~BREAKING-CHANGE: gone | MAJOR
            fix: a~~this is no BREAKING CHANGE: really | PATCH
            docs: a | NONE
            feature work | NONE
            feat:a | NONE
            Revert "feat: released earlier" | PATCH
            Revert "chore(release): a@1.1.0" | NONE
            """)
    void aMessageGivesItsLevel(String message, BumpLevel expected) {
        assertThat(level("1.0.0", message.replace('~', '\n'))).isEqualTo(expected);
    }

    @Test
    void aBreakingChangeBelowOneIsAMinor() {
        assertThat(level("0.4.2", "feat!: a")).isEqualTo(BumpLevel.MINOR);
    }

    @Test
    void aCommitAndItsRevertCancelByIdOrBySubject() {
        assertThat(level("1.0.0", "feat: a", "revert: oops\n\nThis reverts commit 1111111."))
                .isEqualTo(BumpLevel.NONE);
        assertThat(level("1.0.0", "feat: a", "Revert \"feat: a\"\n\nThis reverts commit abcdef0."))
                .isEqualTo(BumpLevel.NONE);
    }

    @Test
    void theRevertOfARevertBringsTheCommitBack() {
        assertThat(level(
                        "1.0.0",
                        "feat: a",
                        "Revert \"feat: a\"",
                        "Reapply \"feat: a\"\n\nThis reverts commit 2222222."))
                .isEqualTo(BumpLevel.MINOR);
    }
}
