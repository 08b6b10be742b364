package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.Json;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.AlphabeticalInsertion;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Adds entries to a package.json and removes them, in the file's own indentation. */
final class NpmDependencyEditor implements DependencyEditor {
    private static final List<String> SECTIONS =
            List.of("dependencies", "devDependencies", "optionalDependencies", "peerDependencies");
    private static final Pattern TAG_OR_LOCAL = Pattern.compile("(catalog|workspace):[\\w*^~.-]*|[a-z][a-z0-9-]*");

    @Override
    public List<Entry> entries(TextFile manifest) {
        if (!FileSnapshot.fileName(manifest.name()).equals(PackageJson.NAME)) {
            return List.of();
        }
        JsonDocument root = JsonDocument.parse(manifest);
        return SECTIONS.stream()
                .flatMap(section -> ManifestEntry.in(section, root.at(section)).stream())
                .filter(slot -> NpmRequirement.parse(slot.name(), slot.text()).isPresent()
                        || (NpmRequirement.parse(slot.name(), "*").isPresent()
                                && TAG_OR_LOCAL.matcher(slot.text()).matches()))
                .map(slot -> new Entry(slot.section(), slot.name(), slot.text()))
                .toList();
    }

    @Override
    public Optional<String> section(TextFile manifest, boolean development) {
        return Optional.of(development ? "devDependencies" : "dependencies")
                .filter(unused -> FileSnapshot.fileName(manifest.name()).equals(PackageJson.NAME));
    }

    @Override
    public String requirement(String section, String name, @Nullable Version version) {
        return version == null ? "*" : "^" + version;
    }

    @Override
    public Optional<String> add(TextFile manifest, Entry entry) {
        JsonDocument root = JsonDocument.parse(manifest);
        JsonDocument section = root.at(entry.section());
        String text = manifest.text();
        String lead = root.children().isEmpty()
                ? "\n  "
                : spaceBefore(text, keyStarts(root).get(0));
        String inner = lead.contains("\n") ? lead + lead.substring(lead.lastIndexOf('\n') + 1) : lead;
        String member = quoted(entry.name()) + ": " + quoted(entry.requirement());
        String object = "{" + inner + member + lead + "}";
        if (!section.exists()) {
            String whole = quoted(entry.section()) + ": " + object;
            return Optional.of(
                    root.children().isEmpty()
                            ? new Splice(root.start(), root.end(), "{" + lead + whole + "\n}").applyTo(text)
                            : inserted(root, root.children().size(), whole));
        } else if (section.type() != JsonDocument.Type.OBJECT
                || section.children().containsKey(entry.name())) {
            return Optional.empty();
        }
        return Optional.of(
                section.children().isEmpty()
                        ? new Splice(section.start(), section.end(), object).applyTo(text)
                        : inserted(
                                section,
                                AlphabeticalInsertion.place(
                                        List.copyOf(section.children().keySet()), entry.name()),
                                member));
    }

    private static String inserted(JsonDocument object, int place, String member) {
        String text = object.file().text();
        List<Integer> starts = keyStarts(object);
        String separator = "," + spaceBefore(text, starts.get(starts.size() - 1));
        int at = place < starts.size()
                ? starts.get(place)
                : List.copyOf(object.children().values()).get(place - 1).end();
        return new Splice(at, at, place < starts.size() ? member + separator : separator + member).applyTo(text);
    }

    @Override
    public Optional<String> remove(TextFile manifest, Entry entry) {
        JsonDocument section = JsonDocument.parse(manifest).at(entry.section());
        List<JsonDocument> values = List.copyOf(section.children().values());
        int index = List.copyOf(section.children().keySet()).indexOf(entry.name());
        // Of a key that stands twice only the last is read, and the other would be taken along unseen.
        if (index < 0 || hasUnreadMember(section)) {
            return Optional.empty();
        }
        List<Integer> starts = keyStarts(section);
        Splice cut = values.size() == 1
                ? new Splice(section.start(), section.end(), "{}")
                : index + 1 < values.size()
                        ? new Splice(starts.get(index), starts.get(index + 1), "")
                        : new Splice(
                                values.get(index - 1).end(), values.get(index).end(), "");
        return Optional.of(cut.applyTo(manifest.text()));
    }

    private static boolean hasUnreadMember(JsonDocument object) {
        int from = object.start() + 1;
        for (JsonDocument value : object.children().values()) {
            if (value.start() < from
                    || !object.file().text().substring(from, value.start()).matches("\\s*,?\\s*\"[^\"]*\"\\s*:\\s*")) {
                return true;
            }
            from = value.end();
        }
        return false;
    }

    private static List<Integer> keyStarts(JsonDocument object) {
        List<Integer> starts = new ArrayList<>();
        int from = object.start();
        for (JsonDocument value : object.children().values()) {
            starts.add(Math.max(from, object.file().text().indexOf('"', from)));
            from = value.end();
        }
        return starts;
    }

    private static String spaceBefore(String text, int offset) {
        return text.substring(text.substring(0, offset).stripTrailing().length(), offset);
    }

    private static String quoted(String text) {
        return Json.MAPPER.writeValueAsString(text);
    }
}
