package dev.versionx.server.daemon;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a client asks for, and from where. */
public final class DaemonRequest {
    private static final int FIRST_WORD = 3;

    private final List<String> texts = new ArrayList<>();
    /** What was not UTF-8, so that a program that the client becomes gets the bytes that were typed. */
    private final Map<String, byte[]> undecodable = new HashMap<>();

    private final int firstVariable;

    DaemonRequest(DaemonFrame frame) throws IOException {
        for (byte[] bytes : frame.texts()) {
            String text = new String(bytes, StandardCharsets.UTF_8);
            texts.add(text);
            if (text.indexOf('\uFFFD') >= 0) {
                undecodable.put(text, bytes);
            }
        }
        try {
            firstVariable = FIRST_WORD + Integer.parseInt(texts.get(2));
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw new IOException("Not a request", e);
        }
        if (frame.kind != DaemonFrame.REQUEST || firstVariable < FIRST_WORD || firstVariable > texts.size()) {
            throw new IOException("Not a request");
        }
    }

    public boolean isTerminal(int descriptor) {
        return texts.get(0).split(" ", -1)[0].indexOf('0' + descriptor) >= 0;
    }

    /** The width of the caller's stdout, or 0 if it has none. */
    public int columns() {
        String[] parts = texts.get(0).split(" ", -1);
        return parts.length > 1 && parts[1].matches("\\d{1,5}") ? Integer.parseInt(parts[1]) : 0;
    }

    /** Whether the caller can open /dev/tty, where git, ssh and gpg ask for a passphrase. */
    public boolean hasControllingTerminal() {
        return texts.get(0).contains("t");
    }

    public List<String> words() {
        return texts.subList(FIRST_WORD, firstVariable);
    }

    Path directory() {
        return Path.of(texts.get(1));
    }

    Map<String, String> environment() {
        Map<String, String> env = new HashMap<>();
        for (String entry : texts.subList(firstVariable, texts.size())) {
            int equals = entry.indexOf('=');
            if (equals > 0) {
                env.putIfAbsent(entry.substring(0, equals), entry.substring(equals + 1));
            }
        }
        return env;
    }

    byte[] encode(String text) {
        return undecodable.getOrDefault(text, text.getBytes(StandardCharsets.UTF_8));
    }
}
