package dev.versionx.ecosystem.python;

import dev.versionx.files.ScratchCopy;
import dev.versionx.text.TextFile;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlValue;

/**
 * Static descriptions of the local packages, in the scratch copy. uv builds an editable package even under {@code
 * --no-build}, so their back ends are taken out. A dynamic version is not recorded in uv.lock, so any version stands in.
 */
final class LocalPackageStubs {
    static final String BACK_END = "versionx_builds_are_off";
    private static final String VERSION = "0.0.0.dev0+standin";
    private static final String VERSION_LINE = "version = \"" + VERSION + "\"\n";

    private final ScratchCopy scratch;
    private final Map<String, TextFile> planned = new HashMap<>();
    private final Set<String> versioned = new HashSet<>();

    LocalPackageStubs(ScratchCopy scratch, LocalPackages packages) {
        this.scratch = scratch;
        packages.all().stream()
                .map(Pyproject::path)
                .filter(path -> !path.startsWith("/"))
                .forEach(path -> scratch.read(path).ifPresent(file -> planned.put(path, file)));
    }

    /**
     * The directories of the packages that only their back ends can describe. That includes one whose version matters
     * because a package from an index depends on it, and one at an absolute path, which uv reads where it lies.
     */
    static List<String> impossible(LocalPackages packages, Optional<PythonLockfile> lock) {
        Set<String> needed = lock.stream()
                .flatMap(found -> found.entries().stream())
                .filter(entry -> entry.origin() != PythonLockfile.Origin.LOCAL)
                .flatMap(entry -> entry.needs().stream())
                .map(need -> need.requirement().packageName())
                .collect(Collectors.toSet());
        Stream<String> dynamic = packages.all().stream()
                .filter(local -> local.path().startsWith("/")
                        || (!local.equals(packages.top())
                                && !local.root().at("project").exists())
                        || local.dynamicFields().stream()
                                .anyMatch(field -> !field.equals("version")
                                        || needed.contains(Pep508Requirement.normalize(
                                                local.name().orElse("")))))
                .map(Pyproject::directory);
        return Stream.concat(dynamic, packages.undescribed().stream()).toList();
    }

    /** Writes the manifests, with versions standing in if {@code versions}, and with their back ends if {@code backEnds}. */
    void put(boolean versions, boolean backEnds, UvSourceReleases sources) {
        versioned.clear();
        planned.forEach((path, file) -> {
            Pyproject local = new Pyproject(file);
            TomlParseResult document = Toml.parse(file.text());
            if (versions && local.dynamicFields().contains("version")) {
                document.remove(List.of("project", "dynamic"));
                document.set(List.of("project", "version"), VERSION);
                versioned.add(Pep508Requirement.normalize(local.name().orElse("")));
            }
            if (!backEnds && local.root().at("build-system").exists()) {
                document.set(List.of("build-system", "requires"), TomlValue.parse("[]"));
                document.set(List.of("build-system", "build-backend"), BACK_END);
            }
            sources.addTo(path, document);
            scratch.write(path, document.toToml());
        });
    }

    /** A uv.lock as it would be for the stand-ins. */
    String into(String lock) {
        String text = lock;
        for (String name : versioned) {
            String head = "[[package]]\nname = \"" + name + "\"\n";
            text = text.replace(head + "source = ", head + VERSION_LINE + "source = ");
        }
        return text;
    }

    String outOf(String lock) {
        return lock.replace(VERSION_LINE, "").replace(", version = \"" + VERSION + "\"", "");
    }
}
