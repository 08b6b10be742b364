package dev.versionx.ecosystem.npm;

import dev.versionx.registry.LockedPackage;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One package of a yarn.lock.
 *
 * @param descriptors the {@code name@range}s that resolve to it
 * @param body the text after its heading
 */
record YarnLockEntry(List<String> descriptors, String body, Map<String, String> fields) {
    static final String METADATA = "__metadata";

    private static final Pattern FIELD = Pattern.compile("(?m)^ {2}(version|resolution):? \"?([^\"\\n]*)");
    private static final Pattern LINE = Pattern.compile("(?m)^( {2,6}+)\"?([^\\s\":]++)\"?:?(?: [\"']?([^\"'\\n]*+))?");

    static YarnLockEntry of(List<String> descriptors, String body) {
        Map<String, String> fields = new HashMap<>();
        FIELD.matcher(body)
                .results()
                .forEach(field -> fields.put(field.group(1), field.group(2).strip()));
        return new YarnLockEntry(descriptors, body, fields);
    }

    /** Its name, and where it comes from. */
    LockedPackage source() {
        return JsLockfile.split(fields.getOrDefault("resolution", descriptors.get(0)));
    }

    Optional<LockedPackage> locked() {
        LockedPackage source = source();
        if (source.name().equals(METADATA) || source.version().matches("(workspace|link|portal|file|patch):.*")) {
            return Optional.empty();
        }
        String name = NpmRequirement.parse(source.name(), source.version())
                .map(NpmRequirement::packageName)
                .orElse(source.name());
        return Optional.ofNullable(fields.get("version")).map(version -> new LockedPackage(name, version));
    }

    /** Whether a registry has it, or it is Berry's own patch of such a package. */
    boolean isFromRegistry() {
        LockedPackage source = source();
        return !source.name().equals(METADATA)
                && (source.version().matches("npm:.*|patch:[^#]*#(optional!|~)?builtin<.*")
                        || NpmRequirement.parse(source.name(), source.version()).isPresent());
    }

    /** The names and ranges under a field such as {@code dependencies}. For a field of marks, the names marked as optional. */
    Map<String, String> section(String field) {
        Map<String, String> found = new LinkedHashMap<>();
        boolean inside = false;
        String name = "";
        for (Matcher line = LINE.matcher(body); line.find(); ) {
            int indent = line.group(1).length();
            if (indent == 2) {
                inside = line.group(2).equals(field);
            } else if (inside) {
                name = indent == 4 ? line.group(2) : name;
                if (line.group(3) != null
                        && (indent == 4
                                || (line.group(2).equals("optional")
                                        && line.group(3).equals("true")))) {
                    found.put(name, line.group(3));
                }
            }
        }
        return found;
    }
}
