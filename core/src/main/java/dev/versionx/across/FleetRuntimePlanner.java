package dev.versionx.across;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Seat;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.Root;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.Step;
import dev.versionx.runtime.install.InstallPlanner;
import dev.versionx.runtime.install.PlanRootDirectory;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.install.UsePlanner;
import dev.versionx.runtime.install.UseRequest;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.plugin.PluginPlanner;
import dev.versionx.workspace.PlanProposal;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Plans one request for runtimes in many members. */
public final class FleetRuntimePlanner {
    private final Set<String> replaced = ConcurrentHashMap.newKeySet();

    /** With no tools, all that the member pins. A tool with no version is left out of a member that does not pin it. */
    public PlanProposal install(Context context, Seat seat, List<String> tools, boolean upgrade, boolean force) {
        Context there = context.withCwd(seat.root());
        DirectoryPins pins = DirectoryPins.of(there);
        List<ToolRequest> asked = ToolRequest.parse(tools).stream()
                .filter(tool ->
                        tool.version() != null || !pins.active(tool.tool()).isEmpty())
                .toList();
        List<Pin> wanted = tools.isEmpty()
                ? pins.active()
                : asked.stream().flatMap(tool -> tool.pins(pins).stream()).toList();
        if (wanted.isEmpty()) {
            return FleetPlanBuilder.nothing(Kind.INSTALL);
        }
        requirePlugins(pins, seat, wanted, upgrade || force);
        return replacingOnce(
                InstallPlanner.plan(there, new PlanRootDirectory(Root.WORKSPACE, seat.root()), asked, upgrade, force));
    }

    /** A tool is unpinned only in the members that pin it themselves. */
    public PlanProposal use(Context context, Seat seat, UseRequest request) {
        Context there = context.withCwd(seat.root());
        DirectoryPins pins = DirectoryPins.of(there);
        List<String> remove = request.remove().stream()
                .filter(tool -> pins.active(ToolRequest.parse(tool).tool()).stream()
                        .anyMatch(pin -> pin.file() != null
                                && seat.root().equals(pin.file().getParent())))
                .toList();
        if (request.tools().isEmpty() && remove.isEmpty() && !request.remove().isEmpty()) {
            return FleetPlanBuilder.nothing(Kind.USE);
        }
        requirePlugins(
                pins,
                seat,
                ToolRequest.parse(request.tools()).stream()
                        .flatMap(tool -> tool.pins(pins).stream())
                        .toList(),
                false);
        return new UsePlanner(
                        there,
                        new UseRequest(request.tools(), remove, false, null, request.pin(), request.everywhere()),
                        new PlanRootDirectory(Root.WORKSPACE, seat.root()))
                .plan();
    }

    /** A plugin is the machine's, and members may lock different commits of it. */
    private static void requirePlugins(DirectoryPins pins, Seat seat, List<Pin> wanted, boolean anew) {
        new PluginPlanner(pins.context(), Root.WORKSPACE, seat.root())
                .before(pins, wanted, anew)
                .ifPresent(first -> {
                    throw new VersionxException(
                            ErrorCode.NOT_FOUND,
                            "it needs a plugin first: " + first.draft().summary(),
                            "Run the same command with --cwd " + seat.root() + " and no --scope.");
                });
    }

    /** Any other install does nothing once the version is there. A forced one is left to one member. */
    private PlanProposal replacingOnce(PlanProposal proposal) {
        PlanDraft draft = proposal.draft();
        List<Step> steps = draft.steps().stream()
                .filter(step -> !(step instanceof RuntimeStep.Install install && install.replace())
                        || replaced.add(install.tool() + " " + install.version()))
                .toList();
        return new PlanProposal(PlanDraft.of(draft.kind(), draft.summary(), steps, draft.notes()), proposal.files());
    }
}
