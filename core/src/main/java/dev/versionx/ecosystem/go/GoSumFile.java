package dev.versionx.ecosystem.go;

import dev.versionx.registry.LockedPackage;
import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.HashSet;
import java.util.Set;

/** A go.sum or a go.work.sum. */
final class GoSumFile {
    static final String MODULE = "go.sum";
    static final String WORK = "go.work.sum";

    private GoSumFile() {}

    /** The modules whose code has a checksum. The other lines are for go.mod files, which only help to choose versions. */
    static Set<LockedPackage> modules(TextFile file) {
        Set<LockedPackage> modules = new HashSet<>();
        int offset = 0;
        for (String line : file.text().split("\n", -1)) {
            String[] fields = line.strip().split("\\s+", 4);
            if (!line.isBlank() && fields.length != 3) {
                throw file.errorAt(offset, UntrustedText.quote(line) + " is not a module, a version and a checksum");
            } else if (!line.isBlank() && !fields[1].endsWith("/go.mod")) {
                modules.add(new LockedPackage(fields[0], fields[1]));
            }
            InputLimits.ENTRIES.check(modules.size(), file.name());
            offset += line.length() + 1;
        }
        return modules;
    }
}
