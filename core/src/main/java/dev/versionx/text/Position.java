package dev.versionx.text;

/** A place in a text. Both numbers start at 1. */
public record Position(int line, int column) {
    public static Position of(String text, int offset) {
        int end = Math.max(0, Math.min(offset, text.length()));
        int line = 1;
        for (int at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) {
            line++;
        }
        return new Position(line, end - text.lastIndexOf('\n', end - 1));
    }

    @Override
    public String toString() {
        return line + ":" + column;
    }
}
