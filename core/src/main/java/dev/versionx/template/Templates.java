package dev.versionx.template;

/** Apart from {@link Template}, so that plain text never loads the engine. */
public final class Templates {
    private Templates() {}

    public static boolean isOne(String text) {
        return text.contains("{{") || text.contains("{%");
    }
}
