package dev.versionx.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One page of the manual, by its path from the top of the checkout. */
public record Page(String path, String text) {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(\\w*)\n(.*?)^ *```$");

    public static Page at(String path) {
        try {
            return new Page(path, Files.readString(Checkout.top().resolve(path)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<Page> all() {
        try (Stream<Path> docs = Files.walk(Checkout.top().resolve("docs"))) {
            return Stream.concat(
                            Stream.of("README.md", "CONTRIBUTING.md"),
                            docs.map(file -> Checkout.top().relativize(file).toString())
                                    .filter(path -> path.endsWith(".md"))
                                    .sorted())
                    .map(Page::at)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public List<String> blocks(String language) {
        return BLOCK.matcher(text)
                .results()
                .filter(block -> block.group(1).equals(language))
                .map(block -> block.group(2))
                .toList();
    }

    /** Each line of its shell blocks, with continuations joined and comments left out. */
    public List<String> commands() {
        return Stream.concat(
                        blocks("sh").stream()
                                .flatMap(block -> block.replace("\\\n", "").lines()),
                        blocks("console").stream()
                                .flatMap(String::lines)
                                .filter(line -> line.startsWith("$ "))
                                .map(line -> line.substring(2)))
                .map(line -> line.replaceFirst("(^|\\s)# .*", "").strip())
                .filter(line -> !line.isEmpty())
                .toList();
    }

    public String prose() {
        return BLOCK.matcher(text).replaceAll("");
    }

    @Override
    public String toString() {
        return path;
    }
}
