package dev.versionx.ecosystem.go;

import dev.versionx.files.FileSnapshot;
import dev.versionx.registry.LockedPackage;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A vendor directory, of a module or of a go.work.
 *
 * @param modules those whose requirements it holds
 * @param lines of its modules.txt
 */
record VendorDirectory(GoModFile owner, List<GoModFile> modules, List<String> lines) {
    static List<VendorDirectory> in(GoModuleLayout layout) {
        return Stream.concat(layout.work().stream(), layout.members().stream())
                .flatMap(owner -> layout
                        .files()
                        .peek(FileSnapshot.join(owner.directory(), "vendor/modules.txt"))
                        .map(list -> new VendorDirectory(
                                owner,
                                layout.members().contains(owner) ? List.of(owner) : layout.used(),
                                list.text().lines().toList()))
                        .stream())
                .filter(vendor -> vendor.isOfWork() == vendor.lines().contains("## workspace"))
                .toList();
    }

    String directory() {
        return FileSnapshot.join(owner.directory(), "vendor");
    }

    boolean isOfWork() {
        return FileSnapshot.fileName(owner.path()).equals(GoModFile.WORK);
    }

    /** Whether go would refuse to build from it, since it was made for other requirements or replacements. */
    boolean isStale() {
        Set<LockedPackage> listed = new HashSet<>();
        Set<LockedPackage> explicit = new HashSet<>();
        for (int i = 0; i < lines.size(); i++) {
            String[] words = lines.get(i).split(" ", -1);
            if (words.length >= 3 && words[0].equals("#") && !words[2].equals("=>")) {
                listed.add(new LockedPackage(words[1], words[2]));
                if (i + 1 < lines.size() && lines.get(i + 1).startsWith("## explicit")) {
                    explicit.add(new LockedPackage(words[1], words[2]));
                }
            }
        }
        Set<LockedPackage> required = modules.stream()
                .flatMap(module -> module.requires().stream())
                .map(RequireDirective::locked)
                .collect(Collectors.toSet());
        // For a module below go 1.14, the list marks nothing and has only the modules that packages came from.
        if (lines.stream().noneMatch(line -> line.startsWith("##")) && !listed.isEmpty()) {
            return listed.stream()
                    .anyMatch(entry -> !required.contains(entry)
                            && required.stream().anyMatch(other -> other.name().equals(entry.name())));
        }
        return !explicit.equals(required) || !owner.replaces().stream().allMatch(this::records);
    }

    /** For a go.work, go spells directories in its own way, and leaves out a replacement of one of its modules. */
    private boolean records(ReplaceDirective replace) {
        String source = "# " + replace.path()
                + replace.version().map(version -> " " + version).orElse("");
        String target = replace.module()
                .map(module -> module.path() + " " + module.text())
                .or(replace::directory)
                .orElseThrow();
        return (isOfWork() && replace.directory().isPresent()) || lines.contains(source + " => " + target);
    }
}
