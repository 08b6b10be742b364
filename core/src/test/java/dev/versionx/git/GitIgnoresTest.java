package dev.versionx.git;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.files.WorkspaceGlobs;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GitIgnoresTest {
    private static final List<String> PIECES = List.of(
            "a",
            "a",
            "b",
            "1",
            "*",
            "*",
            "?",
            "/",
            "/",
            "/**/",
            "/**",
            "[ab]",
            "[!a]",
            "[a-c]",
            "[]a]",
            "[[:digit:]]",
            "\\a",
            " ",
            "\\ ");
    private static final List<String> FILES = List.of(
            "a/a", "a/b/a", "a/b/1", "a/ab/b/a", "b", "ab", "a1", "1/a/a/b", "1/b", "a ", "]", "ba/a/1", "ba/b");

    @Test
    void randomRulesIgnoreWhatGitIgnores(@TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary);
        FILES.forEach(file -> sandbox.write(file, ""));
        sandbox.run("git", "init", "-q");
        Random random = new Random(Long.getLong("versionx.seed", 1));
        for (int round = 0; round < 200; round++) {
            String rules = Stream.generate(() -> (random.nextInt(4) == 0 ? "!" : "")
                            + random.ints(1 + random.nextInt(4), 0, PIECES.size())
                                    .mapToObj(PIECES::get)
                                    .collect(Collectors.joining()))
                    // Some releases of git take a**/b for a/**/b, against their own manual.
                    .filter(rule -> !rule.matches(".*[^/]\\*\\*.*"))
                    .limit(4)
                    .collect(Collectors.joining("\n", "", "\n"));
            sandbox.write(GitIgnores.FILE, rules);
            GitIgnores ignores = GitIgnores.of(sandbox.root());

            assertThat(FILES.stream().filter(file -> isIgnored(ignores, sandbox.root(), file)))
                    .as(rules)
                    .containsExactlyInAnyOrderElementsOf(sandbox.run("git", "ls-files", "-oi", "--exclude-standard")
                            .lines()
                            .filter(FILES::contains)
                            .toList());
        }
    }

    private static boolean isIgnored(GitIgnores ignores, Path root, String file) {
        return ignores.ignores(root.resolve(file), false)
                || Stream.iterate(root.resolve(file).getParent(), above -> !above.equals(root), Path::getParent)
                        .anyMatch(above -> ignores.ignores(above, true));
    }

    @Test
    void aPatternOfManyStarsGetsAnAnswer(@TempDir Path temporary) {
        String name = "a".repeat(200);
        String stars = "*a".repeat(40) + "*[b]*";
        Sandbox sandbox = new Sandbox(temporary).write(GitIgnores.FILE, stars).write(name + "/file", "");

        assertThat(GitIgnores.of(sandbox.root()).ignores(sandbox.root().resolve(name), true))
                .isFalse();
        assertThat(WorkspaceGlobs.directories(sandbox.root(), List.of(stars))).isEmpty();
        assertThat(WorkspaceGlobs.directories(sandbox.root(), List.of(stars.replace("[b]", "{b,a}"))))
                .containsExactly(name);
    }
}
