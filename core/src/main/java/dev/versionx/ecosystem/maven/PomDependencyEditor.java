package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.files.FileSnapshot;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds entries to a POM's own {@code <dependencies>}, and removes them. Gradle lists its dependencies in scripts, which are not edited. */
final class PomDependencyEditor implements DependencyEditor {
    private static final String MAIN = "dependencies";
    private static final String TEST = "test dependencies";
    private static final String END = "</dependency>";

    private static List<XmlElement> dependencies(TextFile manifest) {
        return !isPom(manifest)
                ? List.of()
                : XmlElement.parse(manifest, "project").all("dependencies", "dependency").stream()
                        .filter(dependency -> dependency.at("systemPath").isEmpty())
                        .toList();
    }

    private static boolean isPom(TextFile manifest) {
        return FileSnapshot.fileName(manifest.name()).equals("pom.xml");
    }

    private static Entry entry(XmlElement dependency) {
        return new Entry(
                dependency.value("scope").equals("test") ? TEST : MAIN,
                dependency.value("groupId") + ":" + dependency.value("artifactId"),
                dependency.value("version"));
    }

    @Override
    public List<Entry> entries(TextFile manifest) {
        return dependencies(manifest).stream().map(PomDependencyEditor::entry).toList();
    }

    @Override
    public Optional<String> section(TextFile manifest, boolean development) {
        return Optional.of(development ? TEST : MAIN).filter(unused -> isPom(manifest));
    }

    @Override
    public String requirement(String section, String name, @Nullable Version version) {
        return version == null ? "0" : version.toString();
    }

    @Override
    public Optional<String> add(TextFile manifest, Entry entry) {
        if (!isPom(manifest) || !(entry.name() + ":" + entry.requirement()).matches("[\\w.-]+:[\\w.-]+:[\\w.+-]+")) {
            return Optional.empty();
        }
        String text = manifest.text();
        XmlElement project = XmlElement.parse(manifest, "project");
        String unit = project.at("*")
                .map(first -> indentAt(text, text.lastIndexOf('<', first.textOffset())))
                .filter(indent -> !indent.isEmpty())
                .orElse("  ");
        String[] name = entry.name().split(":", 2);
        String element = Stream.of(
                        "<dependency>",
                        unit + "<groupId>" + name[0] + "</groupId>",
                        unit + "<artifactId>" + name[1] + "</artifactId>",
                        unit + "<version>" + entry.requirement() + "</version>",
                        entry.section().equals(TEST) ? unit + "<scope>test</scope>" : "",
                        END)
                .filter(line -> !line.isEmpty())
                .map(line -> "\n" + unit + unit + line)
                .collect(Collectors.joining());
        List<XmlElement> present = project.all("dependencies", "dependency");
        if (!present.isEmpty()) {
            int at = endOf(text, present.get(present.size() - 1));
            return Optional.of(new Splice(at, at, element).applyTo(text));
        }
        String whole = "<dependencies>" + element + "\n" + unit + "</dependencies>";
        Optional<XmlElement> empty = project.at("dependencies");
        if (empty.isPresent()) {
            Matcher tags = Pattern.compile("<dependencies\\s*(/>|>\\s*</dependencies\\s*>)")
                    .matcher(text)
                    .region(empty.get().textOffset(), text.length());
            return tags.lookingAt()
                    ? Optional.of(new Splice(tags.start(), tags.end(), whole).applyTo(text))
                    : Optional.empty();
        }
        int at = text.substring(0, Math.max(0, text.lastIndexOf("</project")))
                .stripTrailing()
                .length();
        return Optional.of(new Splice(at, at, "\n" + unit + whole).applyTo(text));
    }

    @Override
    public Optional<String> remove(TextFile manifest, Entry entry) {
        String text = manifest.text();
        return dependencies(manifest).stream()
                .filter(dependency ->
                        entry(dependency).equals(entry) && dependency.text().isEmpty())
                .findFirst()
                .map(dependency -> {
                    int start = dependency.textOffset();
                    int line = start - indentAt(text, start).length();
                    return new Splice(text.startsWith("\n", line - 1) ? line - 1 : start, endOf(text, dependency), "");
                })
                // The end tag must be its own, and nothing but it may go.
                .filter(cut -> text.substring(cut.start(), cut.end())
                        .replaceAll("(?s)<!--.*?-->", "")
                        .matches("(?s)\\s*<dependency[\\s>]((?!</dependency[\\s>]).)*+</dependency>"))
                .map(cut -> cut.applyTo(text));
    }

    private static int endOf(String text, XmlElement dependency) {
        int last = dependency.tree().stream()
                .mapToInt(XmlElement::textOffset)
                .max()
                .orElseThrow();
        int end = text.indexOf(END, last);
        return end < 0 ? text.length() : end + END.length();
    }

    /** The blanks before an offset, if nothing else stands before it on its line. */
    private static String indentAt(String text, int offset) {
        String before = text.substring(text.lastIndexOf('\n', offset) + 1, offset);
        return before.isBlank() ? before : "";
    }
}
