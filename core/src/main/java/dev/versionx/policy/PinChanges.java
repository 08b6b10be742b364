package dev.versionx.policy;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.everywhere.MentionedVersions;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.PinFiles;
import dev.versionx.runtime.pin.VersionFiles;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.VersionxLock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The versions of runtimes that a changed file newly selects: as a pin, an alias, a lock's entry or an image's tag. */
final class PinChanges {
    private final Context context;
    private final Path root;
    private final ChangedFiles changed;
    private final Set<String> tools;

    /** {@code place} tells the entries of one file apart, so that a version counts as new where it is new. */
    private record Selection(
            String place,
            String tool,
            String version,
            @Nullable String requested) {}

    /** Only {@code tools} are looked for. */
    PinChanges(Context context, Path root, ChangedFiles changed, Set<String> tools) {
        this.context = context;
        this.root = root;
        this.changed = changed;
        this.tools = tools;
    }

    Stream<RuleSubject.Tool> all() {
        return tools.isEmpty()
                ? Stream.empty()
                : changed.all().stream().flatMap(this::in).distinct();
    }

    private Stream<RuleSubject.Tool> in(ChangedFile file) {
        List<Selection> added =
                new ArrayList<>(file.after().map(text -> selections(file, text)).orElse(List.of()));
        try {
            file.before().ifPresent(text -> selections(file, text).forEach(added::remove));
        } catch (VersionxException e) {
            // The plan repairs the file, so all that it selects is new.
        }
        List<RuleSubject.Place> places = List.of(new RuleSubject.Place(
                root.resolve(FileSnapshot.parent(file.path())).normalize(), null));
        return added.stream()
                .map(found ->
                        new RuleSubject.Tool(found.tool(), found.version(), found.requested(), places, file.path()));
    }

    private List<Selection> selections(ChangedFile file, TextFile text) {
        List<Selection> found = new ArrayList<>();
        List<Pin> pins = new ArrayList<>();
        if (changed.isConfig(file) || VersionFiles.isOne(context, file.path())) {
            pins.addAll(PinFiles.read(root.resolve(file.path()), text));
        } else {
            tools.forEach(tool -> pins.addAll(VersionFiles.ofPlugin(context, tool, text)));
        }
        pins.forEach(pin -> found.add(new Selection("pin", pin.tool(), pin.requested(), null)));
        if (changed.isConfig(file)) {
            TomlNode.parse(text)
                    .at("alias")
                    .entries()
                    .forEach(table -> aliases(table)
                            .forEach(alias -> found.add(new Selection(
                                    alias.dottedPath(), ToolNames.tool(table.key()), alias.text(), null))));
        } else if (FileSnapshot.fileName(file.path()).equals(VersionxLock.FILE)) {
            VersionxLock.parse(text)
                    .runtimes()
                    .forEach(locked -> found.add(new Selection(
                            locked.file(), ToolNames.tool(locked.tool()), locked.version(), locked.requested())));
        }
        for (String tool : tools) {
            MentionedVersions.in(text, tool).stream()
                    .filter(version -> pins.stream().noneMatch(pin -> isSame(pin, tool, version)))
                    .forEach(version -> found.add(new Selection("mention", tool, version, null)));
        }
        return found.stream().filter(entry -> tools.contains(entry.tool())).toList();
    }

    private static boolean isSame(Pin pin, String tool, String version) {
        return pin.tool().equals(tool)
                && pin.requested().replaceFirst("^prefix:", "").equals(version.replaceFirst("\\+sha.*", ""));
    }

    private static List<TomlNode> aliases(TomlNode table) {
        return !table.isTable() ? List.of() : (table.at("versions").isTable() ? table.at("versions") : table).entries();
    }
}
