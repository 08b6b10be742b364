package dev.versionx.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.Plugins;
import dev.versionx.plan.Plan;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.BeforeEach;

/** An asdf plugin for the tool {@code demo}, in a git repository that a remote-looking address leads to. */
abstract class PluginCase extends RuntimeCase {
    static final String URL = "https://git.example.invalid/asdf-demo";

    Path repository;

    @BeforeEach
    void writePlugin() {
        box.needs("git").needs("bash");
        repository = box.home().resolve("remote/asdf-demo");
        box.write(box.home().resolve(".gitconfig").toString(), """
                [user]
                name = Test
                email = test@example.invalid
                [url "%s/"]
                insteadOf = https://git.example.invalid/
                insteadOf = https://github.com/asdf-vm/
                [protocol]
                allow = never
                [protocol "file"]
                allow = always
                """.formatted(repository.getParent()));
        script("list-all", "echo 1.0.0 1.2.9 1.20.0 2.0.0 3.0.0-rc1");
        script("download", "echo \"$ASDF_INSTALL_TYPE $ASDF_INSTALL_VERSION\" > \"$ASDF_DOWNLOAD_PATH/what\"");
        script("install", """
                mkdir "$ASDF_INSTALL_PATH/bin"
                printf '#!/bin/sh\\necho %s\\n' "$(cat "$ASDF_DOWNLOAD_PATH/what")" > "$ASDF_INSTALL_PATH/bin/demo"
                chmod +x "$ASDF_INSTALL_PATH/bin/demo"
                asdf reshim demo "$ASDF_INSTALL_VERSION"
                """);
    }

    /** Each run of it adds its name to {@link #log}. */
    void script(String name, String body) {
        Path file = repository.resolve("bin").resolve(name).normalize();
        box.write(file.toString(), "#!/usr/bin/env bash\nset -eu\necho " + name + " >> \"$HOME/log\"\n" + body + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    List<String> log() {
        return Files.exists(box.home().resolve("log"))
                ? box.read(box.home().resolve("log").toString()).lines().toList()
                : List.of();
    }

    /** Gives the new commit. */
    String commit(String... tags) {
        return box.run(
                        "sh",
                        "-ec",
                        "cd \"$0\"; git init -q -b main; git add -A; git commit -q --allow-empty -m \"Test $1\"; for tag in $1; do git tag -a -m x $tag; done; git rev-parse HEAD",
                        repository.toString(),
                        String.join(" ", tags))
                .strip();
    }

    Plugins plugins() {
        return Plugins.open(box.context());
    }

    Plan add(String... words) {
        return plugins().install(List.of(words), false, PlanOptions.apply());
    }

    void link() {
        plugins().link(List.of(repository.toString()), false, PlanOptions.apply());
    }

    /** The commit of each plugin that has one. */
    List<String> commits() {
        return plugins().list().stream()
                .map(Plugins.Entry::commit)
                .filter(Objects::nonNull)
                .toList();
    }
}
