package dev.versionx.text;

/** Patterns of names, in which {@code *} is any text. */
public final class Wildcard {
    private Wildcard() {}

    /** Takes the first place for each literal part, which is never wrong and needs no backtracking. */
    public static boolean matches(String pattern, String name) {
        String[] parts = pattern.split("\\*+", -1);
        if (parts.length == 1 || !name.startsWith(parts[0])) {
            return pattern.equals(name);
        }
        int end = parts[0].length();
        for (int part = 1; part < parts.length - 1; part++) {
            int found = name.indexOf(parts[part], end);
            if (found < 0) {
                return false;
            }
            end = found + parts[part].length();
        }
        return name.substring(end).endsWith(parts[parts.length - 1]);
    }
}
