package dev.versionx.tools.workspace;

import static dev.versionx.tools.view.StyledText.Style.ADDED;

import dev.versionx.across.Reports;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.view.MemberSections;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Each member's status, outdated dependencies or checks, under its name. */
public final class MemberReportsView implements ResultView<Reports> {
    public static <Q> Signature<Q, Reports> signature(Class<Q> request, BiFunction<Q, OperationCall, Reports> handler) {
        return new Signature<>(request, Reports.class, handler, new MemberReportsView());
    }

    public static void member(StyledText report, Reports.Entry entry) {
        StyledText checks = new StyledText();
        entry.checks().forEach(check -> checks.add(ADDED, "ok: " + check));
        MemberSections.member(
                report,
                entry.name(),
                Stream.of(
                                Stream.ofNullable(entry.status()).map(new StatusView()::render),
                                Stream.ofNullable(entry.outdated()).map(new OutdatedView()::render),
                                Stream.of(checks))
                        .flatMap(parts -> parts),
                entry.status() == null ? entry.error() : null);
    }

    @Override
    public StyledText render(Reports reports) {
        StyledText report = new StyledText();
        reports.members().forEach(entry -> member(report, entry));
        return MemberSections.total(report, reports.members().size(), reports.failed(), reports.undeclared());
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
