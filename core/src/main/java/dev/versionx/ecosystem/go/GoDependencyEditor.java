package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.files.FileSnapshot;
import dev.versionx.text.AlphabeticalInsertion;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Adds direct requirements to a go.mod, and removes them. Go has no section for development. */
final class GoDependencyEditor implements DependencyEditor {
    /** Ends the version that go itself writes for a module that it has not looked up. No proxy has it. */
    static final String NO_VERSION = ".0.0-00010101000000-000000000000";

    private static final String SECTION = "require";
    private static final Pattern MAJOR = Pattern.compile("[/.]v(\\d+)$");

    private static List<RequireDirective> requires(TextFile manifest) {
        return GoModFile.parse(manifest).requires().stream()
                .filter(require -> require.statement().verb().equals(SECTION))
                .toList();
    }

    @Override
    public List<Entry> entries(TextFile manifest) {
        return requires(manifest).stream()
                .filter(require -> !require.isIndirect())
                .map(GoDependencyEditor::entry)
                .toList();
    }

    private static Entry entry(RequireDirective require) {
        return new Entry(SECTION, require.path().text(), require.text());
    }

    @Override
    public Optional<String> section(TextFile manifest, boolean development) {
        return Optional.of(SECTION)
                .filter(unused -> FileSnapshot.fileName(manifest.name()).equals(GoModFile.MODULE));
    }

    @Override
    public String requirement(String section, String name, @Nullable Version version) {
        Matcher major = MAJOR.matcher(name);
        return version != null ? version.toString() : "v" + (major.find() ? major.group(1) : "0") + NO_VERSION;
    }

    /** A module that was required indirectly loses that line. */
    @Override
    public Optional<String> add(TextFile manifest, Entry entry) {
        if (!(entry.name() + " " + entry.requirement()).matches("[\\w.~/-]+ v[\\w.+-]+")) {
            return Optional.empty();
        }
        String text = manifest.text();
        List<RequireDirective> requires = requires(manifest);
        List<Splice> splices = new ArrayList<>();
        requires.stream()
                .filter(require -> require.isIndirect() && require.path().text().equals(entry.name()))
                .forEach(require -> splices.add(cut(require)));
        List<RequireDirective> block = requires.stream()
                .filter(require -> require.statement().inBlock() && !require.isIndirect())
                .toList();
        String line = entry.name() + " " + entry.requirement() + "\n";
        int place = AlphabeticalInsertion.place(
                block.stream().map(require -> require.path().text()).toList(), entry.name());
        int at = block.isEmpty()
                ? text.length()
                : place == 0
                        ? block.get(0).statement().start()
                        : block.get(place - 1).statement().end();
        splices.add(
                0,
                new Splice(
                        at,
                        at,
                        block.isEmpty() ? (text.endsWith("\n") ? "\n" : "\n\n") + "require " + line : "\t" + line));
        return Optional.of(Splice.applyAll(text, splices));
    }

    @Override
    public Optional<String> remove(TextFile manifest, Entry entry) {
        return requires(manifest).stream()
                .filter(require -> !require.isIndirect() && entry(require).equals(entry))
                .findFirst()
                .map(require -> cut(require).applyTo(manifest.text()));
    }

    private static Splice cut(RequireDirective require) {
        return new Splice(require.statement().start(), require.statement().end(), "");
    }
}
