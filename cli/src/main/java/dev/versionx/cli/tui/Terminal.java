package dev.versionx.cli.tui;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The controlling terminal in raw mode, through POSIX stty. It is never asked a question that it might not answer. */
final class Terminal implements AutoCloseable {
    private static final File DEVICE = new File("/dev/tty");
    private static final Pattern KEY = Pattern.compile("(?s)\\e[\\[O][0-9;]*[A-Za-z~]|.");
    private static final Map<String, String> NAMES = Map.of(
            "A",
            "up",
            "B",
            "down",
            "5~",
            "page up",
            "6~",
            "page down",
            "H",
            "home",
            "1~",
            "home",
            "F",
            "end",
            "4~",
            "end");

    private final Consumer<String> out;
    private final String saved;
    private final InputStream keys;
    private List<String> shown = List.of();
    private Size size;

    record Size(int rows, int columns) {}

    Terminal(Consumer<String> out) throws IOException {
        this.out = out;
        saved = stty("-g");
        size = measure();
        keys = new FileInputStream(DEVICE);
        // A read ends after a tenth of a second, so no thread is left waiting for the shell's next key.
        stty("raw", "-echo", "min", "0", "time", "1");
        out.accept("\033[?1049h\033[?25l\033[?7l");
    }

    Size size() {
        return size;
    }

    /** Java has no API for SIGWINCH. Asking also finds out that the terminal has gone. */
    void checkSize() throws IOException {
        Size now = measure();
        if (!now.equals(size)) {
            size = now;
            shown = List.of();
        }
    }

    private static Size measure() throws IOException {
        Matcher numbers = Pattern.compile("([1-9]\\d*) ([1-9]\\d*)").matcher(stty("size"));
        return numbers.matches()
                ? new Size(Integer.parseInt(numbers.group(1)), Integer.parseInt(numbers.group(2)))
                : new Size(24, 80);
    }

    /** What was typed, each as its character or a name. */
    List<String> read() throws IOException {
        byte[] typed = new byte[1024];
        int count = Math.max(0, keys.read(typed));
        return KEY.matcher(new String(typed, 0, count, StandardCharsets.UTF_8))
                .results()
                .map(key -> name(key.group()))
                .toList();
    }

    private static String name(String key) {
        return switch (key) {
            case "\r", "\n" -> "enter";
            case "\033" -> "esc";
            case "\003" -> "ctrl-c";
            case "k" -> "up";
            case "j" -> "down";
            case "g" -> "home";
            case "G" -> "end";
            default -> key.startsWith("\033") ? NAMES.getOrDefault(key.substring(2), "") : key;
        };
    }

    /** Writes only the lines that changed. */
    void draw(List<String> lines) {
        StringBuilder frame = new StringBuilder();
        for (int row = 0; row < Math.min(lines.size(), size.rows()); row++) {
            if (row >= shown.size() || !shown.get(row).equals(lines.get(row))) {
                frame.append("\033[").append(row + 1).append(";1H\033[2K").append(lines.get(row));
            }
        }
        shown = lines;
        out.accept(frame.toString());
    }

    private static String stty(String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("/bin/sh", "-c", "command -p stty \"$@\"", "stty")
                .redirectInput(DEVICE)
                .redirectErrorStream(true);
        builder.command().addAll(List.of(arguments));
        Process process = builder.start();
        String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(said);
        }
        return said;
    }

    @Override
    public void close() throws IOException {
        try (keys) {
            stty(saved);
        } finally {
            out.accept("\033[?7h\033[?25h\033[?1049l");
        }
    }
}
