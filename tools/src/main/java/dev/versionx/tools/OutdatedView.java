package dev.versionx.tools;

import static dev.versionx.tools.Report.Style.ADDED;
import static dev.versionx.tools.Report.Style.DIM;
import static dev.versionx.tools.Report.Style.HEADING;
import static dev.versionx.tools.Report.Style.PLAIN;
import static dev.versionx.tools.Report.Style.WARNING;

import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
import dev.versionx.tools.Report.Span;
import dev.versionx.update.Outdated;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table for each manifest, and then what is held back. */
final class OutdatedView implements View<Outdated> {
    @Override
    public Report render(Outdated outdated) {
        Report report = new Report();
        Map<String, List<Outdated.Row>> byManifest = outdated.dependencies().stream()
                .collect(Collectors.groupingBy(Outdated.Row::manifest, LinkedHashMap::new, Collectors.toList()));
        List<Span> header = Stream.of("name", "requirement", "current", "wanted", "latest")
                .map(DIM::of)
                .toList();
        byManifest.forEach((manifest, rows) -> report.gap()
                .add(HEADING, manifest)
                .table(
                        "  ",
                        Stream.concat(Stream.of(header), rows.stream().map(OutdatedView::row))
                                .toList()));
        if (!outdated.runtimes().isEmpty()) {
            report.gap()
                    .add(HEADING, "Runtimes")
                    .table(
                            "  ",
                            Stream.concat(
                                            Stream.of(header),
                                            outdated.runtimes().stream()
                                                    .map(row -> List.of(
                                                            PLAIN.of(row.tool()),
                                                            DIM.of(row.requested()),
                                                            PLAIN.of(row.current() == null ? "missing" : row.current()),
                                                            (row.wanted().equals(row.current()) ? PLAIN : ADDED)
                                                                    .of(row.wanted()),
                                                            (row.latest().equals(row.wanted()) ? PLAIN : WARNING)
                                                                    .of(row.latest()),
                                                            DIM.of(row.source()))))
                                    .toList());
        }
        PlanView.changes(report, outdated.heldBack().stream().map(Change::of).toList());
        String found = outdated.outdated() == 0
                ? (outdated.runtimes().isEmpty() ? "Nothing is outdated" : "None outdated")
                : outdated.outdated() + " outdated";
        return report.gap()
                .notes(outdated.notes())
                .gap()
                .add(
                        HEADING,
                        found + ", of " + Words.count(outdated.checked(), "dependency") + " in "
                                + outdated.workspace());
    }

    private static List<Span> row(Outdated.Row row) {
        return List.of(
                PLAIN.of(row.name()),
                DIM.of(Untrusted.line(row.requirement(), 80)),
                PLAIN.of(row.current()),
                (row.bump() == null ? PLAIN : ADDED).of(row.wanted()),
                (row.latest().equals(row.wanted()) ? PLAIN : WARNING).of(row.latest()),
                row.current().equals(row.latest()) ? DIM.of("range only") : PlanView.bump(row.bump()),
                DIM.of(row.section().equals("dependencies") ? null : row.section()));
    }

    @Override
    public Outdated page(Outdated all, Window window) {
        return new Outdated(
                all.workspace(),
                all.checked(),
                all.outdated(),
                window.take(all.dependencies()),
                window.take(all.heldBack()),
                window.take(all.runtimes()),
                window.take(all.notes()));
    }
}
