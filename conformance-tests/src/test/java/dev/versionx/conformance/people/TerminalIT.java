package dev.versionx.conformance.people;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Estate;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TerminalIT {
    @Test
    void theDashboardFillsInPlansApprovesAppliesAndGivesTheTerminalBack(@TempDir Path temporary) {
        try (Shop shop = new Shop(temporary);
                Tmux tmux = Tmux.bash(shop.sandbox)) {
            shop.sandbox
                    .write("versionx.policy.toml", Shop.MAJORS_NEED_APPROVAL)
                    .write(".tool-versions", "nodejs system\n")
                    .commit();
            Distribution.warm(shop.sandbox)
                    .shell("mkdir ~/other && cd ~/other && git init -q && versionx init --plan")
                    .ok();
            Runnable release = shop.registry.server().hold("/left");

            tmux.keys(
                            "before=$(stty -g); VERSIONX_HTTP_TIMEOUT=5m versionx tui; echo ended $? $([ $before = $(stty -g) ] && echo restored)",
                            "Enter")
                    .shows("2 workspaces", "^> \\S+ +\\w.*  … +ok +node system", "^  other .*up to date");
            release.run();
            tmux.shows("2 outdated").keys("u").shows("\\[ \\] +left").keys("t").shows("\\[ \\] +right.*major");
            tmux.keys("Down", "Space").shows("1 picked").keys("Enter").shows("needs a person's approval", "\\^3.0.0");
            tmux.keys("p", "y")
                    .shows("needs your approval first")
                    .keys("a", "y")
                    .shows("Policy: allowed")
                    .keys("p", "y")
                    .shows("(?i)^  applied");
            assertThat(shop.manifest()).contains("^1.0.0", "^3.0.0");

            tmux.keys("Escape")
                    .shows("updates to latest · 0 picked")
                    .keys("Escape")
                    .shows("1 outdated")
                    .keys("Enter")
                    .shows("applied", "approved", "refused");
            tmux.run("resize-window", "-x", "40", "-y", "9");
            tmux.shows("\\A versionx .* of \\d+$", "^ enter review");
            tmux.keys("q").shows("ended 0 restored");
            assertThat(tmux.run("display", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}"))
                    .isEqualTo("0 1 1\n");
        }
    }

    @Test
    void theDashboardListsMembersFollowsASagaAndOpensAMembersEvents(@TempDir Path temporary) {
        Estate estate = new Estate(temporary).chain();
        Sandbox sandbox = estate.sandbox();
        sandbox.write("../lib/.tool-versions", "nodejs system\n")
                .write("../home/.config/versionx/config.toml", "[update]\nignore = ['*']\n")
                .write("../project-two/versionx.toml", "[members]\ngone = { path = '../gone' }\n");
        estate.feature("../lib");
        Distribution.warm(sandbox)
                .shell("cd ../project-two && git init -q && versionx trust && mkfifo ~/go")
                .ok();
        estate.trap("mid", "push", "read -r go < ~/go");
        try (Tmux tmux = Tmux.bash(sandbox)) {
            tmux.keys("versionx tui", "Enter")
                    .shows(
                            "2 workspaces · 4 members",
                            "^> \\S+ +1 to release +up to date +ok",
                            "^    lib +1 to release +up to date +ok +node system",
                            "^    mid +nothing due",
                            "^  project-two +unknown +unknown",
                            "^    gone +not cloned")
                    .keys("n")
                    .shows("Policy: allowed", "Total: 6 files")
                    .keys("p", "y")
                    .shows("running · 1 of 3 pushed", "lib +pushed +v1.1.0", "mid +pushing", "app +committed");
            estate.sh(".", "echo > ~/go");
            tmux.shows("released · 3 of 3 pushed", "^  applied");
            estate.assertChainReleased();

            tmux.keys("Escape").shows("a approve").keys("Escape").shows("^    lib +nothing due", "s sagas");
            tmux.keys("s")
                    .shows("released +3 of 3", "enter follow")
                    .keys("Escape")
                    .shows("s sagas");
            tmux.keys("Down", "Enter").shows("app · events", "applied .*app@1.0.1", "enter review");
            tmux.keys("Enter").shows("app · plan", "mid +\\^1.0.0 +-> +\\^1.0.1");
        }
    }

    @Test
    void updateTakesOnlyWhatIsPickedAndItsTableFitsTheTerminal(@TempDir Path temporary) {
        try (Shop shop = new Shop(temporary);
                Tmux tmux = Tmux.bash(shop.sandbox)) {
            assertThat(Distribution.warm(shop.sandbox).run("update", "-i").stderr())
                    .contains("needs a terminal");
            tmux.keys("versionx update -i; echo left with $?", "Enter")
                    .shows("\\[ \\] +left")
                    .keys("C-c")
                    .shows("left with 130");

            tmux.run("resize-window", "-x", "32", "-y", "50");
            tmux.keys("clear; versionx update -i --to latest; echo ended $?", "Enter")
                    .shows("^> ")
                    .keys("Space", "Enter")
                    .shows("ended 0");

            assertThat(shop.manifest()).contains("^1.3.0", "^2.0.0");
            assertThat(tmux.screen()).containsPattern("\\^1.3.0\n    minor");
        }
    }

    @Test
    void slowWorkShowsThatItIsUnderWayAndLeavesNoTrace(@TempDir Path temporary) {
        try (Shop shop = new Shop(temporary);
                Tmux tmux = Tmux.bash(shop.sandbox)) {
            List<Runnable> held = List.of(
                    shop.registry.server().hold("/left"), shop.registry.server().hold("/right"));
            tmux.keys("VERSIONX_HTTP_TIMEOUT=5m versionx update --plan; echo ended $?", "Enter")
                    .shows("^Planning…");
            held.forEach(Runnable::run);

            assertThat(tmux.shows("^Update 1 npm dependency$", "ended 0").screen())
                    .doesNotContain("Planning", "Looked up");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bash | --norc      | eval "$(versionx completion bash)"
            zsh  | -f          | autoload compinit; compinit -uD; eval "$(versionx completion zsh)"
            fish | --no-config | set fish_autosuggestion_enabled 0; versionx completion fish >~/c.fish; source ~/c.fish
            """)
    void tabCompletesInEachShell(String shell, String flag, String setUp, @TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary)
                .needs(shell)
                .write("package.json", "{\"name\": \"@acme/shop\", \"version\": \"1.0.0\"}")
                .write("saved-plan.json", "");
        try (Tmux tmux = new Tmux(sandbox, shell + " " + flag)) {
            tmux.shows("\\S").keys(setUp + "; echo set'' up", "Enter").shows("^set up");
            tmux.keys("versionx changeset add --bump @acme/shop=mi", "Tab").shows("--bump\\s@acme/shop\\\\?=minor");
            tmux.keys("C-u", "versionx apply sav", "Tab").shows("apply saved-plan.json");
        }
    }

    @Test
    void manReadsThePagesWithoutAWarning(@TempDir Path temporary) {
        Distribution.Result shown = Distribution.warm(new Sandbox(temporary).needs("man"))
                .shell("versionx manual --quiet ~/man/man1 && man --warnings -M ~/man versionx versionx-update")
                .ok();

        assertThat(shown.stdout()).contains("versionx-outdated(1)", "--min-age TIME", "versionx update -i --to latest");
        assertThat(shown.stderr()).isEmpty();
    }
}
