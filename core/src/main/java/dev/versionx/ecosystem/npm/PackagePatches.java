package dev.versionx.ecosystem.npm;

import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.LockedPackage;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files that patch packages: those that a package manager's settings name, and those of patch-package. */
final class PackagePatches {
    /** As in {@code parent++@scope+name+1.2.3+001+title.dev.patch}. */
    private static final Pattern FILE =
            Pattern.compile("(?:.*\\+\\+)?((?:@[^+]+\\+)?[^+]+)\\+(\\d+\\.\\d+\\.\\d+[^+]*?)(?:\\+.*|\\.dev)?\\.patch");

    private static final Pattern DIRECTORY = Pattern.compile("patch-package[^&|;]*--patch-dir[ =]+([\\w./-]+)");
    private static final Pattern YARN = Pattern.compile("patch:([^#]*)#(?:optional!)?(?:~/|\\./)?(.*?)(?:::.*)?");

    private final List<Patch> patches = new ArrayList<>();

    /** {@code selector} is {@code name} or {@code name@range}. */
    private record Patch(String selector, String file) {}

    PackagePatches(PackageManager client, Collection<PackageJson> manifests) {
        NpmProjectRoot root = client.root();
        client.patchedDependencies()
                .forEach(object -> object.children()
                        .forEach((selector, file) -> patches.add(new Patch(selector, root.path(file.scalar())))));
        client.overrides().stream()
                .flatMap(object -> object.children().values().stream())
                .map(entry -> YARN.matcher(entry.scalar()))
                .filter(Matcher::matches)
                .forEach(patch -> patches.add(
                        new Patch(patch.group(1).replaceFirst("npm(%3A|:)", ""), root.path(patch.group(2)))));
        manifests.forEach(manifest -> addFiles(root, manifest));
    }

    private void addFiles(NpmProjectRoot root, PackageJson manifest) {
        Matcher named = DIRECTORY.matcher(manifest.json().at("scripts").source());
        String directory = FileSnapshot.join(manifest.directory(), named.find() ? named.group(1) : "patches");
        String[] names = FileSnapshot.isInside(directory)
                ? root.files().root().resolve(directory).toFile().list()
                : null;
        Stream.ofNullable(names)
                .flatMap(Arrays::stream)
                .sorted()
                .map(FILE::matcher)
                .filter(Matcher::matches)
                .forEach(file -> patches.add(new Patch(
                        file.group(1).replace('+', '/') + "@" + file.group(2), directory + "/" + file.group())));
    }

    /** The file that patches this package. */
    Optional<String> on(LockedPackage locked) {
        return patches.stream()
                .filter(patch -> NpmOverrides.selects(
                        patch.selector(),
                        locked.name(),
                        SemVer.parseLoose(locked.version()).stream().toList()))
                .map(Patch::file)
                .findFirst();
    }
}
