package dev.versionx.runtime.install;

import dev.versionx.config.Config;
import dev.versionx.config.SettingKey;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Root;
import dev.versionx.runtime.everywhere.RuntimeMentionScanner;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.PinEditor;
import dev.versionx.runtime.pin.PinFiles;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.LockedRuntime;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Plans a change of pins, and the installs that the new pins need. */
public final class UsePlanner {
    private final Context context;
    private final UseRequest request;
    private final PlanRootDirectory place;
    private final Path directory;
    private final Optional<String> fileName;

    public UsePlanner(Context context, UseRequest request) {
        this(context, request, null);
    }

    /** {@code member} is the root, where that is not to be searched for. */
    public UsePlanner(Context context, UseRequest request, @Nullable PlanRootDirectory member) {
        this.request = request;
        if (request.tools().isEmpty() && request.remove().isEmpty()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, "No tool is named", "Name one, as in: versionx use node@22");
        } else if (request.global() && request.path() != null) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, "Give either global or path");
        }
        Path target = request.global()
                ? WorkspaceRootFinder.named(context, Root.CONFIG).resolve(Config.USER_FILE)
                : context.directories().resolve(Objects.requireNonNullElse(request.path(), "."));
        this.fileName = Optional.of(target)
                .filter(path -> !Files.isDirectory(path))
                .map(path -> String.valueOf(path.getFileName()));
        this.directory =
                WorkspaceRootFinder.real(fileName.isEmpty() ? target : Objects.requireNonNull(target.getParent()));
        this.context = context.withCwd(directory);
        this.place = request.global()
                ? PlanRootDirectory.named(context, Root.CONFIG)
                : Objects.requireNonNullElseGet(member, () -> PlanRootDirectory.of(this.context, Root.HOME));
        if (!directory.startsWith(place.directory())) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    directory + " is not a project",
                    "Pin the tool for every directory with --global.");
        } else if (request.everywhere()) {
            checkEverywhere();
        }
    }

    public PlanRootDirectory place() {
        return place;
    }

    public PlanProposal plan() {
        DirectoryPins pins = DirectoryPins.of(context);
        InstallStepCollector acquisition = new InstallStepCollector(
                context, place, ToolRequest.parse(request.tools()).stream().map(ToolRequest::tool));
        Map<Path, Map<String, List<String>>> changes = new LinkedHashMap<>();
        List<String> said = new ArrayList<>();
        for (ToolRequest tool : ToolRequest.parse(request.tools())) {
            Path file = fileFor(pins, tool.tool());
            String requested = acquire(pins, acquisition, tool, file);
            changes.computeIfAbsent(file, unused -> new LinkedHashMap<>())
                    .computeIfAbsent(tool.tool(), unused -> new ArrayList<>())
                    .add(requested);
            said.add("use " + tool.tool() + "@" + requested);
            overriding(pins, tool.tool(), file)
                    .filter(other -> !request.everywhere() || !PinEditor.holds(other, tool.tool()))
                    .ifPresent(other ->
                            acquisition.notes().add(tool.tool() + " is also pinned by " + other + ", which wins."));
        }
        for (ToolRequest tool :
                request.remove().stream().map(ToolRequest::parse).toList()) {
            Path file = fileFor(pins, tool.tool());
            if (pinsIn(pins, file, tool.tool()).isEmpty()) {
                throw new VersionxException(
                        ErrorCode.NOT_FOUND,
                        place.relative(file) + " does not pin " + tool.tool(),
                        "See what is pinned where with: versionx ls --current");
            }
            changes.computeIfAbsent(file, unused -> new LinkedHashMap<>()).put(tool.tool(), List.of());
            said.add("unpin " + tool.tool());
        }
        Optional<RuntimeMentionScanner> everywhere =
                request.everywhere() ? Optional.of(spread(acquisition, changes)) : Optional.empty();
        Map<String, Optional<TextFile>> files = new TreeMap<>();
        changes.keySet()
                .forEach(file -> files.put(place.relative(file), FileSnapshot.load(file, place.relative(file))));
        PlannedEdits edits = new PlannedEdits(files);
        Map<Path, List<Pin>> after = new HashMap<>(pins.files());
        changes.forEach((file, versions) -> {
            PinEditor.step(edits, place.relative(file), versions).ifPresent(step -> edits.add(step, new PinEditor()));
            after.put(
                    file,
                    edits.file(place.relative(file))
                            .map(text -> PinFiles.read(file, text))
                            .orElse(List.of()));
        });
        everywhere.ifPresent(workspace -> ToolRequest.parse(request.tools()).forEach(tool -> {
            String wanted = pins.wanted(Pin.given(tool.tool(), Objects.requireNonNullElse(tool.version(), "latest")));
            String version = acquisition.locked().stream()
                    .filter(entry -> entry.tool().equals(tool.tool())
                            && entry.requested().equals(wanted))
                    .map(LockedRuntime::version)
                    .findFirst()
                    .orElseGet(() -> new VendorVersionResolver(pins, tool.tool()).choose(wanted, true));
            workspace.move(tool.tool(), wanted, version, files, edits, acquisition.notes());
        }));
        acquisition.forgetOthers(pins, after);
        String summary = String.join(", ", said) + (request.everywhere() ? " everywhere" : "");
        return acquisition.propose(Kind.USE, edits, edits.steps().isEmpty() ? "" : "U" + summary.substring(1));
    }

    /** Adds the workspace's other version files to the changes. */
    private RuntimeMentionScanner spread(
            InstallStepCollector acquisition, Map<Path, Map<String, List<String>>> changes) {
        RuntimeMentionScanner everywhere = new RuntimeMentionScanner(place.directory());
        for (ToolRequest tool : ToolRequest.parse(request.tools())) {
            List<Path> planned = changes.keySet().stream()
                    .filter(file -> changes.getOrDefault(file, Map.of()).containsKey(tool.tool()))
                    .toList();
            for (Path file : everywhere.versionFiles(tool.tool(), planned, acquisition.notes())) {
                String requested = acquire(
                        DirectoryPins.of(context.withCwd(Objects.requireNonNull(file.getParent()))),
                        acquisition,
                        tool,
                        file);
                changes.computeIfAbsent(file, unused -> new LinkedHashMap<>()).put(tool.tool(), List.of(requested));
            }
        }
        return everywhere;
    }

    private void checkEverywhere() {
        List<ToolRequest> tools = ToolRequest.parse(request.tools());
        if (place.root() != Root.WORKSPACE
                || !request.remove().isEmpty()
                || tools.stream().map(ToolRequest::tool).distinct().count() < tools.size()
                || tools.stream()
                        .anyMatch(tool -> String.valueOf(tool.version()).matches("system|(path|ref):.*"))) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "everywhere moves each tool to one version, in one project",
                    "Run it in the project, as in: versionx use node@22 --everywhere");
        }
    }

    /** Gives what the file is to say. */
    private String acquire(DirectoryPins pins, InstallStepCollector acquisition, ToolRequest tool, Path file) {
        Pin given = Pin.given(tool.tool(), Objects.requireNonNullElse(tool.version(), "latest"));
        if (given.requested().startsWith("path:")) {
            if (!context.origin().isUser()) {
                throw new VersionxException(
                        ErrorCode.CONFIG_UNTRUSTED,
                        "Only a person can pin " + given,
                        "Ask one to run: versionx use " + given);
            } else if (place.root() == Root.WORKSPACE) {
                acquisition.notes().add("A path needs trust. Afterwards, run: versionx trust");
            }
            acquisition.add(pins, given, InstallStepCollector.Choice.SETTLED, false);
            return given.requested();
        }
        String wanted = pins.wanted(given);
        String requested = (request.pin()
                                || (file.endsWith(PinFiles.TOOL_VERSIONS)
                                        && pins.settings().isOn(SettingKey.ASDF_COMPAT)))
                        && !wanted.equals(Pin.SYSTEM)
                        && !wanted.startsWith("ref:")
                ? new VendorVersionResolver(pins, tool.tool()).choose(wanted, true)
                : given.requested();
        Map<String, String> options = pinsIn(pins, file, tool.tool()).stream()
                .findFirst()
                .map(Pin::options)
                .orElse(Map.of());
        acquisition.add(
                pins,
                new Pin(tool.tool(), requested, options, file, file.toString()),
                InstallStepCollector.Choice.SETTLED,
                false);
        return requested;
    }

    /** The file here that pins the tool, else the first here that can pin any, else a new versionx.toml. */
    private Path fileFor(DirectoryPins pins, String tool) {
        if (fileName.filter(
                        name -> !PinEditor.holds(name, tool) || (name.equals(Config.USER_FILE) && !request.global()))
                .isPresent()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.quote(fileName.get()) + " is no directory, and no file that pins " + tool,
                    "Name one of " + String.join(", ", PinFiles.GENERAL) + ".");
        }
        List<Path> here = pins.files().keySet().stream()
                .filter(file ->
                        directory.equals(file.getParent()) && PinEditor.holds(String.valueOf(file.getFileName()), tool))
                .toList();
        return fileName.map(directory::resolve)
                .or(() -> here.stream()
                        .filter(file -> !pinsIn(pins, file, tool).isEmpty())
                        .findFirst())
                .or(() -> here.stream().findFirst())
                .orElse(directory.resolve(Config.FILE));
    }

    private static List<Pin> pinsIn(DirectoryPins pins, Path file, String tool) {
        return pins.files().getOrDefault(file, List.of()).stream()
                .filter(pin -> pin.tool().equals(tool))
                .toList();
    }

    private Optional<String> overriding(DirectoryPins pins, String tool, Path file) {
        return pins.active(tool).stream()
                .findFirst()
                .filter(pin -> pin.file() == null
                        || (!pin.file().equals(file)
                                && (request.global()
                                        ? !pin.file().startsWith(directory)
                                                && pin.file().getParent() != null
                                                && directory.startsWith(
                                                        pin.file().getParent())
                                        : directory.equals(pin.file().getParent()) && rank(pin.file()) < rank(file))))
                .map(pin -> pin.file() == null
                        ? pin.source()
                        : (request.global() ? "~/" : "") + pin.file().getFileName());
    }

    private static int rank(Path file) {
        int rank = PinFiles.GENERAL.indexOf(String.valueOf(file.getFileName()));
        return rank < 0 ? PinFiles.GENERAL.size() : rank;
    }
}
