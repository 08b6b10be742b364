package dev.versionx.tools.policy;

import static dev.versionx.tools.view.StyledText.Style.ADDED;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Plan;
import dev.versionx.policy.Decision;
import dev.versionx.policy.Statute;
import dev.versionx.policy.Verdict;
import dev.versionx.policy.Waiver;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.plan.VerdictView;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A verdict with its reasons, and on request the rules and waivers behind it. */
final class PolicyCheckView implements ResultView<PolicyCheckView.Result> {
    record Result(
            String workspace,
            @Nullable Digest planId,
            Decision decision,

            @JsonPropertyDescription("How many of the policy's rules were checked. With 0, allow says nothing.")
            int rulesChecked,

            List<Verdict.Finding> findings,
            @OmitEmpty List<Statute.Entry> rules,
            @OmitEmpty List<Waiver> waivers,
            @OmitEmpty List<String> notes) {
        static Result of(Core core, @Nullable Plan judged, Verdict verdict, @Nullable Statute explained) {
            Statute statute = explained == null ? new Statute(List.of(), List.of(), List.of()) : explained;
            return new Result(
                    core.root().toString(),
                    judged == null ? null : judged.id(),
                    verdict.decision(),
                    verdict.checked().size(),
                    verdict.findings(),
                    statute.rules(),
                    statute.waivers(),
                    Stream.concat(verdict.notes().stream(), statute.notes().stream())
                            .distinct()
                            .toList());
        }
    }

    record Waivers(
            String workspace,
            List<Waiver> waivers,
            @OmitEmpty List<String> notes) {
        static Waivers of(Core core) {
            Statute statute = core.policy().explain();
            return new Waivers(core.root().toString(), statute.waivers(), statute.notes());
        }
    }

    @Override
    public StyledText render(Result result) {
        StyledText report = new StyledText()
                .add(
                        DIM,
                        result.planId() == null
                                ? result.workspace()
                                : "Plan " + result.planId().abbreviated() + " in " + result.workspace());
        if (!result.rules().isEmpty()) {
            report.gap()
                    .add(HEADING, "Rules")
                    .table(
                            "  ",
                            result.rules().stream()
                                    .map(rule -> List.of(
                                            PLAIN.of(rule.id()), PLAIN.of(rule.meaning()), DIM.of(rule.source())))
                                    .toList());
        }
        if (!result.waivers().isEmpty()) {
            waivers(report.gap().add(HEADING, "Waivers"), result.waivers());
        }
        return VerdictView.verdict(
                report.gap(),
                new Verdict(result.decision(), result.findings(), result.notes()),
                result.rulesChecked() == 0
                        ? WARNING.of(" (0 rules checked: "
                                + (result.planId() == null
                                        ? "none judges the workspace as it stands)"
                                        : "none applies to this plan)"))
                        : DIM.of(" (" + Wording.count(result.rulesChecked(), "rule") + " checked)"));
    }

    static StyledText waivers(Waivers result) {
        StyledText report = new StyledText()
                .add(HEADING, (result.waivers().isEmpty() ? "No waivers in " : "Waivers in ") + result.workspace());
        return waivers(report, result.waivers()).notes(result.notes());
    }

    private static StyledText waivers(StyledText report, List<Waiver> waivers) {
        return report.table(
                "  ",
                waivers.stream()
                        .map(waiver -> List.of(
                                PLAIN.of(waiver.rule()),
                                (waiver.status() == Waiver.Status.ACTIVE ? ADDED : WARNING)
                                        .of(Wording.id(waiver.status())),
                                PLAIN.of("until " + waiver.expires()),
                                PLAIN.of("for " + waiver.scope()),
                                DIM.of(waiver.author() + ": " + UntrustedText.quote(waiver.reason()))))
                        .toList());
    }

    @Override
    public Result page(Result all, PageWindow window) {
        return new Result(
                all.workspace(),
                all.planId(),
                all.decision(),
                all.rulesChecked(),
                window.take(all.findings()),
                window.take(all.rules()),
                window.take(all.waivers()),
                window.take(all.notes()));
    }
}
