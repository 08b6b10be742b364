package dev.versionx.testing;

import java.nio.file.Files;
import java.nio.file.Path;

/** The repository that these tests belong to. */
public final class Checkout {
    private Checkout() {}

    public static Path top() {
        Path top = Path.of("").toAbsolutePath();
        while (!Files.isDirectory(top.resolve(".mvn"))) {
            top = top.getParent();
        }
        return top;
    }
}
