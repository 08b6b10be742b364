package dev.versionx.runtime.install;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.Offer;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.pin.Active;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.runtime.pin.TrackedDirectories;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plans {@code uninstall} and {@code prune}. Only directories under {@code installs} are ever deleted. */
public final class UninstallPlanner {
    private final Context context;
    private final InstallStore store;
    private final Set<RuntimeStep.Uninstall> steps = new LinkedHashSet<>();
    private final List<String> notes = new ArrayList<>();

    public UninstallPlanner(Context context) {
        this.context = context;
        this.store = new InstallStore(context);
    }

    /** A tool with no version means the active one, or with {@code all} each that is installed. */
    public PlanDraft uninstall(List<ToolRequest> tools, boolean all) {
        if (tools.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "No tool is named", "Name one, as in: versionx uninstall node@20.0.0");
        }
        DirectoryPins pins = DirectoryPins.of(context);
        for (ToolRequest tool : tools) {
            List<String> installed =
                    store.installed(tool.tool()).stream().map(Offer::version).toList();
            List<Pin> asked = tool.pins(pins);
            if (!all
                    && asked.stream()
                            .anyMatch(pin -> pin.requested().startsWith("path:")
                                    || pin.requested().equals(Pin.SYSTEM))) {
                notes.add(asked.get(0).tool()
                        + " is not one of Versionx's installs here, so its files stay. Unpin it with: versionx use --remove "
                        + tool.tool());
                continue;
            }
            List<String> matching = matching(pins, tool, installed, all);
            if (matching.isEmpty() || (matching.size() > 1 && !all)) {
                throw new VersionxException(
                        matching.isEmpty() ? ErrorCode.NOT_FOUND : ErrorCode.INVALID_ARGUMENT,
                        asked.get(0)
                                + (matching.isEmpty()
                                        ? " is not installed"
                                        : " matches " + String.join(", ", matching)),
                        matching.isEmpty()
                                ? (installed.isEmpty()
                                        ? "See what is with: versionx ls"
                                        : "Installed are: " + String.join(", ", installed) + ".")
                                : "Name one exactly, or add --all.");
            }
            matching.forEach(version -> steps.add(RuntimeStep.Uninstall.of(tool.tool(), version)));
        }
        return draft();
    }

    private List<String> matching(DirectoryPins pins, ToolRequest tool, List<String> installed, boolean all) {
        if (tool.version() == null && (all || pins.active(tool.tool()).isEmpty())) {
            return installed;
        } else if (tool.version() != null) {
            String typed = tool.version();
            String name = pins.installers()
                    .find(tool.tool())
                    .map(installer -> installer.spell(typed))
                    .orElse(typed);
            List<String> prefixed = installed.stream()
                    .filter(version -> RuntimeVersions.hasPrefix(version, name))
                    .toList();
            if (!prefixed.isEmpty()) {
                return prefixed.contains(name) && !all ? List.of(name) : prefixed;
            }
        }
        return new Toolset(pins, tool.pins(pins))
                .active().stream()
                        .filter(active -> active.pin().tool().equals(tool.tool()))
                        .map(Active::version)
                        .filter(Objects::nonNull)
                        .filter(installed::contains)
                        .limit(1)
                        .toList();
    }

    /** Keeps what any version file that has been used still asks for. If one cannot be read, nothing is planned. */
    public PlanDraft prune(List<ToolRequest> tools) {
        Map<String, String> env = new HashMap<>(context.env());
        env.keySet().removeIf(DirectoryPins.VARIABLE.asMatchPredicate());
        Set<RuntimeStep.Uninstall> kept = new HashSet<>();
        for (Path directory : Stream.concat(Stream.of(context.cwd()), TrackedDirectories.directories(context).stream())
                .toList()) {
            DirectoryPins pins = DirectoryPins.of(context.withEnv(env).withCwd(directory));
            List<Pin> every = pins.files().values().stream()
                    .flatMap(List::stream)
                    .map(pin -> pin.requested().startsWith("path:") ? Pin.given(pin.tool(), Pin.SYSTEM) : pin)
                    .toList();
            new Toolset(pins, every)
                    .active().stream()
                            .map(Active::install)
                            .filter(Objects::nonNull)
                            .forEach(install -> kept.add(RuntimeStep.Uninstall.of(install.tool(), install.version())));
        }
        store.tools().stream()
                .filter(name -> tools.isEmpty()
                        || tools.stream().anyMatch(tool -> tool.tool().equals(name)))
                .flatMap(tool ->
                        store.installed(tool).stream().map(offer -> RuntimeStep.Uninstall.of(tool, offer.version())))
                .filter(step -> !kept.contains(step))
                .forEach(steps::add);
        return draft();
    }

    private PlanDraft draft() {
        return PlanDraft.of(
                Kind.UNINSTALL,
                steps.isEmpty()
                        ? "Nothing to uninstall"
                        : steps.stream()
                                .map(step -> step.tool() + " " + step.version())
                                .collect(Collectors.joining(", ", "Uninstall ", "")),
                List.copyOf(steps),
                notes);
    }
}
