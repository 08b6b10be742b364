package dev.versionx.runtime.install;

import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import java.util.List;
import java.util.Map;

/** Plans {@code install} and {@code upgrade}. */
public final class InstallPlanner {
    private InstallPlanner() {}

    /** With no tools, all that are pinned. An upgrade passes over the lock, and leaves the pins as they are. */
    public static PlanProposal plan(
            Context context, PlanRootDirectory place, List<ToolRequest> tools, boolean upgrade, boolean force) {
        DirectoryPins pins = DirectoryPins.of(context);

        List<Pin> wanted = tools.isEmpty()
                ? pins.active()
                : tools.stream().flatMap(tool -> tool.pins(pins).stream()).toList();
        InstallStepCollector acquisition =
                new InstallStepCollector(context, place, wanted.stream().map(Pin::tool));
        for (Pin pin : wanted) {
            boolean named = tools.stream().anyMatch(tool -> tool.tool().equals(pin.tool()) && tool.version() != null);
            acquisition.add(
                    pins,
                    pin,
                    upgrade
                            ? InstallStepCollector.Choice.NEWEST
                            : named
                                    ? InstallStepCollector.Choice.LOCKED_OR_NEWEST
                                    : InstallStepCollector.Choice.SETTLED,
                    force);
        }
        if (wanted.isEmpty()) {
            acquisition.notes().add("Nothing is pinned here. Pin a tool with: versionx use node@22");
        }
        if (tools.isEmpty()) {
            acquisition.forgetOthers(pins, pins.files());
        }
        return acquisition.propose(Kind.INSTALL, new PlannedEdits(Map.of()), "");
    }
}
