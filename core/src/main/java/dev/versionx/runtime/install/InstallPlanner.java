package dev.versionx.runtime.install;

import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.Pins;
import dev.versionx.workspace.Edits;
import dev.versionx.workspace.Proposal;
import java.util.List;
import java.util.Map;

/** Plans {@code install} and {@code upgrade}. */
public final class InstallPlanner {
    private InstallPlanner() {}

    /** With no tools, all that are pinned. An upgrade passes over the lock, and leaves the pins as they are. */
    public static Proposal plan(Context context, Place place, List<ToolRequest> tools, boolean upgrade, boolean force) {
        Pins pins = Pins.of(context);

        List<Pin> wanted = tools.isEmpty()
                ? pins.active()
                : tools.stream().flatMap(tool -> tool.pins(pins).stream()).toList();
        Acquisition acquisition =
                new Acquisition(context, place, wanted.stream().map(Pin::tool));
        for (Pin pin : wanted) {
            boolean named = tools.stream().anyMatch(tool -> tool.tool().equals(pin.tool()) && tool.version() != null);
            acquisition.add(
                    pins,
                    pin,
                    upgrade
                            ? Acquisition.Choice.NEWEST
                            : named ? Acquisition.Choice.LOCKED_OR_NEWEST : Acquisition.Choice.SETTLED,
                    force);
        }
        if (wanted.isEmpty()) {
            acquisition.notes().add("Nothing is pinned here. Pin a tool with: versionx use node@22");
        }
        if (tools.isEmpty()) {
            acquisition.forgetOthers(pins, pins.files());
        }
        return acquisition.propose(Kind.INSTALL, new Edits(Map.of()), "");
    }
}
