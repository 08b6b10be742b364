package dev.versionx.tools.dependency;

import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.view.StyledText.Span;
import dev.versionx.workspace.Unread;
import dev.versionx.workspace.Why;
import java.util.ArrayList;
import java.util.List;

/** Each version of a package, with a line for each path to it. */
final class WhyView implements ResultView<Why> {
    @Override
    public StyledText render(Why why) {
        StyledText report = new StyledText();
        if (why.packages().isEmpty()) {
            report.add(PLAIN, "No path to " + why.name() + " was found.");
        }
        for (Why.Usage usage : why.packages()) {
            report.gap()
                    .line(
                            HEADING.of(usage.name() + (usage.version() == null ? "" : " " + usage.version())),
                            DIM.of("  (" + usage.ecosystem() + ", " + usage.project()
                                    + (usage.version() == null ? ", not locked" : "")
                                    + (usage.development() ? ", development only" : "") + ")"));
            usage.paths().forEach(path -> report.line(spans(path)));
            if (usage.paths().isEmpty()) {
                report.add(DIM, "  It is locked, and no path to it is known.");
            } else if (usage.truncated()) {
                report.add(DIM, "  There are more paths. These cover each member, and as many parents as fit.");
            }
        }
        if (!why.unchecked().isEmpty()) {
            report.gap();
        }
        why.unchecked()
                .forEach(gap ->
                        report.line(WARNING.of("Not fully searched: "), PLAIN.of(gap.project() + ": " + gap.reason())));
        if (why.packages().isEmpty()) {
            why.unread().stream().map(Unread::sentence).forEach(line -> report.add(WARNING, line));
        }
        return report;
    }

    private static Span[] spans(Why.Path path) {
        List<Span> spans =
                new ArrayList<>(List.of(PLAIN.of("  " + path.member()), DIM.of(path.development() ? " (dev)" : null)));
        for (Why.Link link : path.links()) {
            spans.add(DIM.of(link.skipped() == null ? " > " : " > (" + link.skipped() + " more) > "));
            spans.add(PLAIN.of(link.name() + (link.version() == null ? "" : " " + link.version())));
            spans.add(DIM.of(link.range() == null ? null : " (" + link.range() + ")"));
        }
        return spans.toArray(Span[]::new);
    }

    @Override
    public Why page(Why all, PageWindow window) {
        List<Why.Unchecked> unchecked = window.take(all.unchecked());
        List<Why.Usage> packages = new ArrayList<>();
        for (Why.Usage usage : all.packages()) {
            if (usage.paths().isEmpty()) {
                packages.addAll(window.take(List.of(usage)));
                continue;
            }
            List<Why.Path> paths = window.take(usage.paths());
            if (!paths.isEmpty()) {
                packages.add(usage.withPaths(paths));
            }
        }
        return new Why(all.workspace(), all.name(), packages, unchecked, window.take(all.unread()));
    }
}
