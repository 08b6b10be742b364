package dev.versionx.tools.workspace;

import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.REMOVED;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.error.Problem;
import dev.versionx.state.Run;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.plan.PlanListView;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.view.StyledText.Span;
import dev.versionx.workspace.Status;
import dev.versionx.workspace.Unread;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The workspace graph, one package to a line. */
final class StatusView implements ResultView<Status> {
    @Override
    public StyledText render(Status status) {
        String git = Stream.of(
                        status.branch(),
                        status.head() == null ? null : status.head().substring(0, 7),
                        status.trusted() ? "trusted" : "not trusted")
                .filter(Objects::nonNull)
                .collect(Collectors.joining(", "));
        StyledText report = new StyledText()
                .line(HEADING.of(status.workspace()), DIM.of("  (" + git + ")"))
                .gap();
        if (!status.packages().isEmpty()) {
            List<Span> header = Stream.of(
                            "package",
                            "version",
                            "manager",
                            "manifest",
                            "deps",
                            status.packages().stream()
                                            .anyMatch(node -> !node.dependsOn().isEmpty())
                                    ? "uses"
                                    : "")
                    .map(DIM::of)
                    .toList();
            report.table(
                            "",
                            Stream.concat(
                                            Stream.of(header),
                                            status.packages().stream().map(StatusView::row))
                                    .toList())
                    .gap();
        } else if (status.problems().isEmpty()) {
            report.add(PLAIN, status.unread().isEmpty() ? "No packages here." : "No packages here that Versionx reads.")
                    .gap();
        }
        report.table(
                        "",
                        status.runtimes().stream()
                                .map(pinned -> List.of(
                                        PLAIN.of(pinned.tool()),
                                        PLAIN.of(pinned.requested()),
                                        pinned.installed() ? PLAIN.of(pinned.version()) : WARNING.of("not installed"),
                                        DIM.of(pinned.source())))
                                .toList())
                .gap();
        List<String> lockfiles = status.packages().stream()
                .flatMap(node -> node.lockfiles().stream())
                .distinct()
                .toList();
        if (!lockfiles.isEmpty()) {
            report.add(DIM, "Lockfiles: " + UntrustedText.line(String.join(", ", lockfiles), 400));
        }
        status.problems().forEach(problem -> report.add(REMOVED, problem.code() + ": " + problem.message()));
        status.untrusted().forEach(setting -> report.add(WARNING, "Needs versionx trust: " + setting));
        status.skipped().forEach(skipped -> report.add(DIM, "Skipped " + skipped.manifest() + ": " + skipped.reason()));
        status.unread().forEach(unread -> report.add(WARNING, unread.sentence()));
        Run run = status.lastRun();
        if (run != null) {
            report.line(
                    DIM.of("Last run: " + run.summary() + ", "),
                    PlanListView.status(run.status()),
                    DIM.of(", " + run.startedAt()));
        }
        return report;
    }

    private static List<Span> row(Status.Node node) {
        return List.of(
                PLAIN.of(node.name()),
                PLAIN.of(node.version()),
                PLAIN.of(node.manager()),
                DIM.of(node.manifest()),
                PLAIN.of(node.dependencies()),
                PLAIN.of(UntrustedText.line(String.join(", ", node.dependsOn()), 300)));
    }

    @Override
    public Status page(Status status, PageWindow window) {
        List<Problem> problems = window.take(status.problems());
        List<String> untrusted = window.take(status.untrusted());
        List<Unread> unread = window.take(status.unread());
        return new Status(
                status.workspace(),
                status.branch(),
                status.head(),
                status.trusted(),
                window.take(status.packages()),
                window.take(status.runtimes()),
                problems,
                untrusted,
                window.take(status.skipped()),
                status.lastRun(),
                unread);
    }
}
