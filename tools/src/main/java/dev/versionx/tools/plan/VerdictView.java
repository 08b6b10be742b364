package dev.versionx.tools.plan;

import static dev.versionx.tools.view.StyledText.Style.ADDED;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.REMOVED;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.policy.Decision;
import dev.versionx.policy.Verdict;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.StyledText;
import java.util.List;

/** The policy's verdict, with its findings. */
public final class VerdictView {
    private VerdictView() {}

    static StyledText verdict(StyledText report, Verdict verdict) {
        return verdict(report, verdict, PLAIN.of(""));
    }

    public static StyledText verdict(StyledText report, Verdict verdict, StyledText.Span extent) {
        report.line(HEADING.of("Policy: "), style(verdict.decision()).of(words(verdict.decision())), extent);
        return report.table(
                        "  ",
                        verdict.findings().stream()
                                .map(finding -> List.of(
                                        (finding.liftedBy() == null ? style(finding.action()) : DIM)
                                                .of(Wording.id(finding.action())),
                                        PLAIN.of(finding.rule()),
                                        PLAIN.of(finding.message()),
                                        DIM.of(
                                                finding.liftedBy() == null
                                                        ? finding.source()
                                                        : "lifted by " + finding.liftedBy())))
                                .toList())
                .notes(verdict.notes());
    }

    static String words(Decision decision) {
        return switch (decision) {
            case ALLOW -> "allowed";
            case WARN -> "allowed, with warnings";
            case APPROVE -> "needs a person's approval";
            case DENY -> "denied";
        };
    }

    private static StyledText.Style style(Decision decision) {
        return decision == Decision.DENY ? REMOVED : decision == Decision.ALLOW ? ADDED : WARNING;
    }
}
