package dev.versionx.template;

/** Apart from {@link Template}, so that plain text never loads the engine. */
public final class TemplateDetector {
    private TemplateDetector() {}

    public static boolean isOne(String text) {
        return text.contains("{{") || text.contains("{%");
    }
}
