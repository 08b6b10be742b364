package dev.versionx.runtime;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Validates and normalises the names of tools and versions, which become names of directories and variables. */
public final class ToolNames {
    private static final Pattern SAFE = Pattern.compile("\\w[\\w.+-]{0,127}");
    private static final Map<String, String> ASDF = Map.of("nodejs", "node", "golang", "go");

    private ToolNames() {}

    /** Ours, for asdf's and mise's. */
    public static String tool(String name) {
        String plain = name.replaceFirst("^core:", "");
        return ASDF.getOrDefault(plain, plain);
    }

    /** What asdf calls the tool. */
    public static String inAsdf(String tool) {
        return ASDF.entrySet().stream()
                .filter(entry -> entry.getValue().equals(tool))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(tool);
    }

    public static boolean isSafe(String name) {
        return SAFE.matcher(name).matches();
    }

    /** The tool as it stands in the name of a variable. */
    public static String inVariable(String tool) {
        return tool.toUpperCase(Locale.ROOT).replaceAll("\\W", "_");
    }

    /** The version that {@code ref:master} is installed as. */
    public static String ofRef(String wanted) {
        return "ref-" + wanted.substring("ref:".length()).replace('/', '-');
    }
}
