package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.Locked;
import dev.versionx.text.Limits;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.util.HashSet;
import java.util.Set;

/** A go.sum or a go.work.sum. */
final class Sums {
    static final String MODULE = "go.sum";
    static final String WORK = "go.work.sum";

    private Sums() {}

    /** The modules whose code has a checksum. The other lines are for go.mod files, which only help to choose versions. */
    static Set<Locked> modules(TextFile file) {
        Set<Locked> modules = new HashSet<>();
        int offset = 0;
        for (String line : file.text().split("\n", -1)) {
            String[] fields = line.strip().split("\\s+", 4);
            if (!line.isBlank() && fields.length != 3) {
                throw file.errorAt(offset, Untrusted.quote(line) + " is not a module, a version and a checksum");
            } else if (!line.isBlank() && !fields[1].endsWith("/go.mod")) {
                modules.add(new Locked(fields[0], fields[1]));
            }
            Limits.ENTRIES.check(modules.size(), file.name());
            offset += line.length() + 1;
        }
        return modules;
    }
}
