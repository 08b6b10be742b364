package dev.versionx.inputs;

import dev.versionx.error.VersionxException;
import dev.versionx.testing.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** A parser to fuzz: valid inputs to start from, and a check that must hold for any input. */
record Target(String name, List<String> seeds, Check check) {
    /** What stands between two of these is repeated, which is how a short input finds a recursion. */
    static final byte STRETCH = 1;

    private static final int STRETCHED_BYTES = 20_000;

    interface Check {
        void on(Sandbox sandbox, byte[] input) throws IOException;
    }

    interface TextCheck {
        void on(String text) throws IOException;
    }

    static Stream<Target> all() {
        return Stream.concat(SavedFormsTest.kinds().map(Target::of), TextTargets.ALL.stream());
    }

    static Target named(String name) {
        return all().filter(target -> target.name.equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no target " + name));
    }

    static Target ofText(String name, TextCheck check, String... seeds) {
        return new Target(
                name, List.of(seeds), (sandbox, input) -> check.on(new String(input, StandardCharsets.UTF_8)));
    }

    private static Target of(FileKind kind) {
        return new Target(kind.name(), List.of(kind.sample()), (sandbox, input) -> {
            kind.prepare(sandbox);
            kind.read(sandbox, input);
            kind.edit(sandbox);
        });
    }

    /** Only a {@link VersionxException} is a way to refuse. */
    void run(Sandbox sandbox, byte[] input) throws IOException {
        try {
            check.on(sandbox, stretched(input));
        } catch (VersionxException refused) {
            if (refused.getMessage().isBlank() || refused.getMessage().length() > 2000) {
                throw new AssertionError("The message is empty or unbounded", refused);
            }
        }
    }

    private static byte[] stretched(byte[] input) {
        String text = new String(input, StandardCharsets.ISO_8859_1);
        int start = text.indexOf(STRETCH) + 1;
        int end = text.indexOf(STRETCH, start);
        if (end <= start) {
            return input;
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(input, 0, start - 1);
        while (bytes.size() < STRETCHED_BYTES) {
            bytes.write(input, start, end - start);
        }
        bytes.write(input, end + 1, input.length - end - 1);
        return bytes.toByteArray();
    }

    @Override
    public String toString() {
        return name;
    }
}
