package dev.versionx.ecosystem.python;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.config.Target;
import dev.versionx.error.ErrorCode;
import dev.versionx.json.Json;
import dev.versionx.plan.Step;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PoetryIT extends ManagerContract {
    private void lock(String dependencies) {
        sandbox.write("poetry.toml", "[virtualenvs]\nin-project = true\n")
                .write(
                        "pyproject.toml",
                        "[tool.poetry]\npackage-mode = false\n[[tool.poetry.source]]\nname = 'corp'\nurl = '"
                                + index.url() + "'\n[tool.poetry.dependencies]\npython = '^3.9'\n" + dependencies);
        poetry("lock");
    }

    private String poetry(String... arguments) {
        return sandbox.run(
                "env",
                Stream.concat(Stream.of("POETRY_VIRTUALENVS_CREATE=false", "poetry"), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    @Override
    void lockedApp(String... names) {
        lock(Arrays.stream(names).map(name -> name + " = '^1.0.0'\n").collect(Collectors.joining()));
    }

    @Override
    List<String> resolved() {
        poetry("check", "--lock");
        return Json.parse(poetry("show", "--format=json"))
                .valueStream()
                .map(item -> item.path("name").asString() + "=="
                        + item.path("version").asString())
                .toList();
    }

    @Test
    void aPrivateSourceMovesAGroupAndThePackageThatIsUsedByPath() {
        sandbox.write(
                        "../home/.config/pypoetry/auth.toml",
                        "[http-basic.corp]\nusername = 'me'\npassword = 'hunter2'\n")
                .write(
                        "lib/pyproject.toml",
                        "[project]\nname = 'lib'\nversion = '1'\nlicense.file = 'L'\ndependencies = ['inner (>=1.0,<2)']\n[tool.poetry]\n")
                .write("lib/L", "text");
        index.demand("me:hunter2");
        lock(
                "lib = { path = 'lib' }\n[tool.poetry.group.dev.dependencies]\nouter = { version = '*', source = 'corp' }\n");
        index.publish("inner", "1.1.0");
        index.publish("outer", "1.1.0", "inner");
        index.publish("outer", "2.0.0", "inner");

        assertFails(ErrorCode.CONFIG_UNTRUSTED, () -> core().outdated(LATEST), "the index corp");
        core().trust();
        core().apply(core().update(LATEST.to(Target.COMPATIBLE)));

        assertThat(sandbox.read("lib/pyproject.toml")).contains("inner (>=1.1,<2)");
        assertThat(resolved()).containsExactly("inner==1.1.0", "lib==1 lib", "outer==1.1.0");
    }

    @Test
    void theDefaultIndexIsAskedOfPoetry() {
        assertThat(PoetryCommand.defaultIndex(sandbox.context(), sandbox.root()))
                .matches("https://[\\w.]+/simple");
    }

    @Test
    void theProjectsPluginsAndModulesAreNotLoaded() {
        lockedApp("outer");
        index.publish("outer", "1.1.0", "inner");
        String marking = "import os; open('" + mark + "', 'w').close()\n";
        Stream.of(".poetry/plugins/own.pth", "sitecustomize.py", "json.py", "platform.py")
                .forEach(file -> sandbox.write(file, marking));
        sandbox.write(
                "pyproject.toml", sandbox.read("pyproject.toml") + "[tool.poetry.requires-plugins]\ninner = '*'\n");

        assertThat(core().update(LATEST).steps(Step.SetDependency.class)).hasSize(1);
        assertThat(mark).doesNotExist();
    }
}
