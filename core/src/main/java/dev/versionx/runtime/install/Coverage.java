package dev.versionx.runtime.install;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.Problem;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.plan.Root;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.EnvSection;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.RuntimeSettingsTrust;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Status;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The runtimes pinned anywhere in a workspace: at its root, and in each of its projects. */
public final class Coverage {
    private final Context context;
    private final Path root;
    private final List<Path> directories;

    /** A pin for which the vendor has something newer. */
    public record Behind(
            String tool,
            String requested,
            String source,

            @JsonPropertyDescription("Absent where it is not installed.") @Nullable
            String current,

            @JsonPropertyDescription("The newest that the pin allows.")
            String wanted,

            String latest) {}

    public Coverage(Context context, Path root, List<OpenProject> projects) {
        this.context = context;
        this.root = root;
        this.directories = Stream.concat(Stream.of(root), projects.stream().map(OpenProject::directory))
                .distinct()
                .toList();
    }

    private Stream<DirectoryPins> pins() {
        return directories.stream().map(directory -> DirectoryPins.of(context.withCwd(directory)));
    }

    /** Whether this is TOOL or TOOL@VERSION for a tool that is pinned. */
    public boolean pins(String name) {
        return pins().anyMatch(pins -> !pins.active(name.split("@", -1)[0]).isEmpty());
    }

    /** What trusting the workspace from the context's directory allows. */
    public List<SensitiveSetting> sensitive() {
        return Stream.concat(pins(), Stream.of(DirectoryPins.of(context)))
                .flatMap(pins -> Stream.concat(
                        new RuntimeSettingsTrust(pins).settings().stream(),
                        EnvSection.of(pins).stream()
                                .filter(section -> !new RuntimeSettingsTrust(pins).isUsers(section.file()))
                                .flatMap(section -> section.sensitive(pins).stream())))
                .distinct()
                .toList();
    }

    /** A file that cannot be read, or is not trusted, is a problem beside the others. */
    public Status describe(Status status) {
        FileSnapshot checks = new FileSnapshot(root);
        List<Status.Pinned> runtimes = directories.stream()
                .flatMap(directory ->
                        checks
                                .attempt(() ->
                                        Toolset.of(context.withCwd(directory)).active())
                                .orElse(List.of())
                                .stream())
                .map(active -> new Status.Pinned(
                        UntrustedText.line(active.pin().tool(), 100),
                        active.pin().requested(),
                        active.version(),
                        !active.isMissing(),
                        source(active.pin())))
                .distinct()
                .toList();
        List<String> untrusted = directories.stream()
                .flatMap(directory -> new FileSnapshot(root)
                                .attempt(() -> {
                                    RuntimeSettingsTrust allowed =
                                            new RuntimeSettingsTrust(DirectoryPins.of(context.withCwd(directory)));
                                    return allowed.settings().stream()
                                            .filter(setting -> !allowed.allows(setting))
                                            .map(setting -> UntrustedText.line(setting.toString(), 400))
                                            .toList();
                                })
                                .orElse(List.of())
                                .stream())
                .toList();
        // The workspace may have reported the same fault, under the file's shorter name.
        List<Problem> problems = checks.problems().stream()
                .filter(error -> error.code() != ErrorCode.CONFIG_UNTRUSTED
                        && status.problems().stream()
                                .noneMatch(known -> error.getMessage().endsWith(known.message())))
                .map(VersionxException::problem)
                .toList();
        return status.with(runtimes, problems, untrusted);
    }

    /** A vendor that cannot be reached is a note, so that it does not hide the dependencies. */
    public List<Behind> outdated(Predicate<String> wanted, Collection<String> notes) {
        Set<Pin> seen = new HashSet<>();
        List<Behind> rows = new ArrayList<>();
        pins().forEach(pins -> {
            for (Pin pin : pins.active()) {
                String request = pins.wanted(pin);
                if (!wanted.test(pin.tool())
                        || !seen.add(pin)
                        || request.matches("system|(path|ref):.*")
                        || pins.installers().find(pin.tool()).isEmpty()) {
                    continue;
                }
                String current = installed(pins, pin).orElse(null);
                try {
                    if (current != null || !pin.isAmbient()) {
                        VendorVersionResolver lookup = new VendorVersionResolver(pins, pin.tool());
                        rows.add(new Behind(
                                pin.tool(),
                                pin.requested(),
                                source(pin),
                                current,
                                lookup.choose(request, false),
                                lookup.newest("latest")));
                    }
                } catch (VersionxException e) {
                    if (e.code() != ErrorCode.NETWORK && e.code() != ErrorCode.NOT_FOUND) {
                        throw e;
                    }
                    notes.add(pin + " was not checked. " + e.getMessage());
                }
            }
        });
        return rows.stream()
                .filter(row ->
                        !row.wanted().equals(row.current()) || !row.latest().equals(row.current()))
                .toList();
    }

    /**
     * What a sync installs and locks: the pins of the workspace's own files and fleets. One in go.mod and its like is left to the
     * tool itself, until an install has locked it.
     */
    public InstallStepCollector sync() {
        InstallStepCollector acquisition = new InstallStepCollector(
                context,
                new PlanRootDirectory(Root.WORKSPACE, root),
                pins().flatMap(pins -> pins.active().stream()).map(Pin::tool));
        Set<Pin> seen = new HashSet<>();
        pins().forEach(pins -> {
            for (Pin pin : pins.activeAndShared()) {
                if (pin.file() == null
                        || !pins.locks().filedAs(pin.file()).startsWith(root)
                        || !seen.add(pin)
                        || (pin.isAmbient() && pins.locks().of(pin).isEmpty())) {
                    continue;
                }
                if (pins.installers().find(pin.tool()).isEmpty()
                        && !pin.requested().matches("system|path:.*")) {
                    acquisition
                            .notes()
                            .add(pin + " in " + source(pin)
                                    + " is left alone: there is no installer for it. Add its plugin with: versionx plugins install "
                                    + UntrustedText.word(pin.tool()));
                } else {
                    acquisition.add(pins, pin, InstallStepCollector.Choice.SETTLED, false);
                }
            }
            acquisition.forgetOthers(pins, pins.files());
        });
        return acquisition;
    }

    private Optional<String> installed(DirectoryPins pins, Pin pin) {
        InstallStore store = new InstallStore(context);
        return pins.locks()
                .of(pin)
                .map(locked -> locked.runtime().version())
                .or(() -> store.pick(pins.installers().require(pin.tool()), pins.wanted(pin)))
                .filter(version -> store.has(pin.tool(), version));
    }

    private String source(Pin pin) {
        return pin.file() != null && pin.file().startsWith(root)
                ? root.relativize(pin.file()).toString()
                : pin.source();
    }
}
