package dev.versionx.tools.runtime;

import static dev.versionx.tools.view.StyledText.Style.ADDED;
import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.PLAIN;
import static dev.versionx.tools.view.StyledText.Style.WARNING;

import dev.versionx.RuntimeInventory;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.view.StyledText.Span;
import java.util.List;

/** Runtimes, one to a line, with a mark on the active ones. */
final class RuntimesView implements ResultView<RuntimeInventory> {
    @Override
    public StyledText render(RuntimeInventory inventory) {
        StyledText report = new StyledText()
                .table("", inventory.runtimes().stream().map(RuntimesView::row).toList());
        report.table(
                "",
                inventory.aliases().stream()
                        .map(alias ->
                                List.of(PLAIN.of(alias.tool()), PLAIN.of(alias.name()), PLAIN.of(alias.version())))
                        .toList());
        report.table(
                "",
                inventory.plugins().stream()
                        .map(plugin -> List.of(
                                PLAIN.of(plugin.name()),
                                PLAIN.of(Wording.id(plugin.level())),
                                DIM.of(plugin.installed() ? null : "(not installed)"),
                                DIM.of(plugin.url()),
                                DIM.of(plugin.commit())))
                        .toList());
        if (!inventory.versions().isEmpty()) {
            report.add(PLAIN, String.join(" ", inventory.versions()));
        }
        if (inventory.latest() != null) {
            report.add(HEADING, "Latest: " + inventory.latest());
        }
        return report.lines().isEmpty()
                ? report.add(DIM, "Nothing is pinned for " + inventory.directory() + ", or installed.")
                : report;
    }

    private static List<Span> row(RuntimeInventory.Entry entry) {
        return List.of(
                ADDED.of(entry.source() == null ? null : "*"),
                PLAIN.of(entry.tool()),
                PLAIN.of(entry.version() == null ? entry.requested() : entry.version()),
                WARNING.of(entry.installed() ? null : "(missing)"),
                DIM.of(entry.source() == null ? null : "(set by " + entry.source() + ")"));
    }

    @Override
    public RuntimeInventory page(RuntimeInventory all, PageWindow window) {
        return new RuntimeInventory(
                all.directory(),
                window.take(all.runtimes()),
                window.take(all.versions()),
                all.latest(),
                window.take(all.aliases()),
                window.take(all.plugins()));
    }
}
