package dev.versionx.testing;

import dev.versionx.Core;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A random npm workspace, with a registry, a runtime's mirror and a plugin, in which each {@link Errand} has work to do. */
public final class Playground implements AutoCloseable {
    private static final List<String> REPOSITORIES = List.of("project", "a", "b");
    private static final List<String> STORES = List.of(
            "home/.config/versionx", "home/.local/share/versionx/installs", "home/.local/share/versionx/plugins");
    /** Git's own files show through git, and a plugin's last version stays beside it on purpose. */
    private static final Pattern UNSEEN = Pattern.compile("/(\\.git|plugins/\\.\\w+\\.old)(/|$)");

    private final Random random;
    private final Estate estate;
    private final NpmRegistry registry = new NpmRegistry();
    private final Mirror mirror;
    private final Path shelf;

    public Playground(Path temporary, long seed) {
        random = new Random(seed);
        estate = new Estate(created(temporary.resolve("live")));
        shelf = temporary.resolve("saved");
        Sandbox sandbox = sandbox().needs("git").needs("npm");
        // Then the same plan always makes the same commit.
        Stream.of("AUTHOR", "COMMITTER")
                .forEach(role -> sandbox.env().put("GIT_" + role + "_DATE", "2026-01-01T00:00:00Z"));
        mirror = new Mirror(sandbox).node("20.1.0", "").node("22.2.0", "");
        registry.configure(sandbox).publish("left", "1.0.0").publish("left", "1.3.0");
        List<String> members = List.of("one", "two", "three").subList(0, 1 + random.nextInt(3));
        manifest(".", "'name': 'top'", "'private': true", "'workspaces': ['packages/*']");
        members.forEach(name -> manifest("packages/" + name, "'name': '" + name + "'", "'version': '1.0.0'"));
        write(".gitignore", "node_modules/\n");
        write(
                "versionx.policy.toml",
                "[[rule]]\nid = \"no-majors\"\nkind = \"max_bump\"\nlevel = \"minor\"\naction = \"deny\"\n");
        write(
                "versionx.toml",
                pick("", "# Ours.\n") + pick("[update]\nmin_age = \"1h\"\n", "[update] # slowly\nmin_age='1h'", ""));
        estate.publish(".", "project", "for name in " + String.join(" ", members) + "; do git tag $name@1.0.0; done");
        Installs.program(top().resolve("plugin/bin/list-all"), "echo 1.0.0");
        Installs.program(top().resolve("plugin/bin/install"), "true");
        estate.sh("../plugin", "git init -q; git add -A; git commit -qm Begin");
    }

    private static Path created(Path directory) {
        try {
            return Files.createDirectories(directory);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** It depends on an old {@code left}, in one of the ways that people write that. */
    void manifest(String directory, String... fields) {
        List<String> all = new ArrayList<>(List.of(fields));
        all.add(
                random.nextInt(all.size() + 1),
                "'%s': {'left': '%s1.0.0'}".formatted(pick("dependencies", "devDependencies"), pick("^", "")));
        String gap = pick("", "\n  ", "\n    ", "\n\t");
        write(
                directory + "/package.json",
                ("{" + gap + String.join("," + gap, all) + (gap.isEmpty() ? "}" : "\n}") + pick("\n", ""))
                        .replace('\'', '"'));
    }

    /** With random line ends and mode. */
    void write(String path, String text) {
        sandbox().write(path, path.equals(".gitignore") ? text : text.replace("\n", pick("\n", "\n", "\r\n")));
        try {
            Files.setPosixFilePermissions(
                    sandbox().root().resolve(path),
                    PosixFilePermissions.fromString(pick("rw-r--r--", "rw-rw-r--", "rw-------")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    Estate estate() {
        return estate;
    }

    public Loopback registry() {
        return registry.server();
    }

    public Loopback mirror() {
        return mirror.server();
    }

    public Sandbox sandbox() {
        return estate.sandbox();
    }

    public Context context() {
        return sandbox().context();
    }

    public Core core() {
        return estate.core();
    }

    /** The directory that holds the project, its neighbours and the home. */
    public Path top() {
        return sandbox().root().getParent();
    }

    /** All that a plan can change, by its path from the {@link #top}. A name that ends in {@code :git} holds refs and status. */
    public Map<String, String> picture() {
        Map<String, String> picture = new TreeMap<>();
        Stream.concat(REPOSITORIES.stream(), STORES.stream())
                .map(top()::resolve)
                .filter(Files::exists)
                .flatMap(directory -> walk(directory).stream())
                .filter(path -> !UNSEEN.matcher(path.toString()).find())
                .filter(path ->
                        !path.startsWith(sandbox().home()) || !Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS))
                .forEach(path -> picture.put(top().relativize(path).toString(), describe(path)));
        picture.put(
                "project:git",
                estate.sh(
                        ".",
                        "git --no-optional-locks status --porcelain; git show-ref; find .git -name '*.lock'; git -C "
                                + estate.address("project") + " show-ref"));
        return picture;
    }

    private static String describe(Path path) {
        try {
            return Files.isSymbolicLink(path)
                    ? "-> " + Files.readSymbolicLink(path)
                    : PosixFilePermissions.toString(Files.getPosixFilePermissions(path))
                            + (Files.isDirectory(path)
                                    ? ""
                                    : "\n" + Files.readString(path, StandardCharsets.ISO_8859_1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Keeps every file, the state database and the caches too, for {@link #restore}. */
    public void save(String name) {
        copy(top(), created(shelf).resolve(name));
    }

    public void restore(String name) {
        copy(shelf.resolve(name), top());
    }

    private static void copy(Path from, Path to) {
        try {
            if (Files.exists(to)) {
                PrivateFiles.deleteTree(to);
            }
            for (Path path : walk(from)) {
                Files.copy(
                        path,
                        to.resolve(from.relativize(path)),
                        StandardCopyOption.COPY_ATTRIBUTES,
                        LinkOption.NOFOLLOW_LINKS);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<Path> walk(Path directory) {
        try (Stream<Path> walk = Files.walk(directory)) {
            return walk.toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        registry.close();
        mirror.close();
    }
}
