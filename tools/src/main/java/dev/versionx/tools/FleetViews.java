package dev.versionx.tools;

import static dev.versionx.tools.view.StyledText.Style.ADDED;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.REMOVED;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.across.Drift;
import dev.versionx.across.Reports;
import dev.versionx.error.Problem;
import dev.versionx.fleet.UndeclaredMembers;
import dev.versionx.saga.Progression;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Results that cover several members. */
final class FleetViews {
    private FleetViews() {}

    record SagaList(List<Progression> sagas) {}

    private static void member(StyledText report, Reports.Entry entry) {
        StyledText checks = new StyledText();
        entry.checks().forEach(check -> checks.add(ADDED, "ok: " + check));
        member(
                report,
                entry.name(),
                Stream.of(
                                Stream.ofNullable(entry.status()).map(new StatusView()::render),
                                Stream.ofNullable(entry.outdated()).map(new OutdatedView()::render),
                                Stream.of(checks))
                        .flatMap(parts -> parts),
                entry.status() == null ? entry.error() : null);
    }

    static void member(StyledText report, String name, Stream<StyledText> parts, @Nullable Problem error) {
        report.gap().add(HEADING, "== " + name);
        parts.flatMap(own -> own.lines().stream()).forEach(line -> report.line(line.toArray(StyledText.Span[]::new)));
        if (error != null) {
            report.add(REMOVED, error.code() + ": " + error.message())
                    .add(DIM, error.hint() == null ? "" : "hint: " + error.hint());
        }
    }

    static StyledText total(StyledText report, int members, int failed, List<String> undeclared) {
        return report.gap()
                .notes(UndeclaredMembers.notes(undeclared))
                .add(
                        failed == 0 ? HEADING : REMOVED,
                        Wording.count(members, "member") + (failed == 0 ? "" : ", " + failed + " failed"));
    }

    /** Each member's own view, under its name. */
    static final class OfMembers implements ResultView<Reports> {
        @Override
        public StyledText render(Reports reports) {
            StyledText report = new StyledText();
            reports.members().forEach(entry -> member(report, entry));
            return total(report, reports.members().size(), reports.failed(), reports.undeclared());
        }

        /** A large member goes on over several pages. */
        @Override
        public Reports page(Reports all, PageWindow window) {
            List<Reports.Entry> entries = new ArrayList<>();
            for (Reports.Entry entry : all.members()) {
                int before = window.page().count();
                window.take(List.of(entry));
                Reports.Entry part = new Reports.Entry(
                        entry.name(),
                        entry.directory(),
                        entry.status() == null ? null : new StatusView().page(entry.status(), window),
                        entry.outdated() == null ? null : new OutdatedView().page(entry.outdated(), window),
                        entry.checks(),
                        entry.error());
                if (window.page().count() > before) {
                    entries.add(part);
                }
            }
            return new Reports(all.workspace(), all.failed(), entries, all.undeclared());
        }
    }

    static final class OfDrift implements ResultView<Drift> {
        @Override
        public StyledText render(Drift drift) {
            StyledText report = new StyledText();
            drift.drift()
                    .forEach(row -> report.gap()
                            .line(HEADING.of(row.name()), DIM.of("  (" + row.kind() + ")"))
                            .table(
                                    "  ",
                                    row.versions().entrySet().stream()
                                            .map(use -> List.of(
                                                    WARNING.of(use.getKey()),
                                                    PLAIN.of(String.join(", ", use.getValue()))))
                                            .toList())
                            .add(DIM, "  " + row.command()));
            drift.members().forEach(entry -> member(report, entry));
            if (!drift.undeclared().isEmpty()) {
                report.gap().notes(UndeclaredMembers.notes(drift.undeclared()));
            }
            return drift.drift().isEmpty()
                    ? report.gap().add(HEADING, drift.failed() == 0 ? "No drift" : "No drift among the others")
                    : report;
        }

        @Override
        public Drift page(Drift all, PageWindow window) {
            return new Drift(
                    all.workspace(),
                    all.failed(),
                    window.take(all.drift()),
                    window.take(all.members()),
                    all.undeclared());
        }
    }

    static void saga(StyledText report, Progression saga) {
        report.line(
                        HEADING.of(saga.id().abbreviated() + "  "),
                        (saga.status().isOpen() ? WARNING : ADDED).of(Wording.id(saga.status())),
                        PLAIN.of("  " + saga.summary()),
                        DIM.of("  " + saga.updatedAt()))
                .table(
                        "  ",
                        saga.members().stream()
                                .map(member -> List.of(
                                        PLAIN.of(member.name()),
                                        PLAIN.of(Wording.id(member.step())),
                                        PLAIN.of(member.report()),
                                        WARNING.of(member.note())))
                                .toList())
                .add(REMOVED, saga.error() == null ? "" : "  " + saga.error());
        saga.followUps()
                .forEach((member, later) -> report.add(
                        PLAIN, "  Follow-up in " + UntrustedText.line(member, 200) + ": " + later.describe()));
        if (!saga.followUps().isEmpty()) {
            report.add(
                    DIM,
                    "  Then, unless that is done: versionx saga follow-up "
                            + saga.id().abbreviated());
        }
        if (saga.status().isOpen()) {
            report.add(
                    DIM,
                    "  Unless it is still under way: versionx saga "
                            + (saga.status() == Progression.Standing.RUNNING ? "resume|" : "") + "compensate "
                            + saga.id().abbreviated());
        }
    }

    static final class OfSagas implements ResultView<SagaList> {
        @Override
        public StyledText render(SagaList list) {
            StyledText report = new StyledText();
            list.sagas().forEach(saga -> saga(report.gap(), saga));
            return list.sagas().isEmpty() ? report.add(PLAIN, "No saga has run.") : report;
        }

        @Override
        public SagaList page(SagaList all, PageWindow window) {
            return new SagaList(window.take(all.sagas()));
        }
    }
}
