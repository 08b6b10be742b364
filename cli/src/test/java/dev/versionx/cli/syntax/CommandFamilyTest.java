package dev.versionx.cli.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.GlobalFlags;
import dev.versionx.json.Json;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bump;
import dev.versionx.text.TimeSpan;
import dev.versionx.tools.OperationCatalog;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.command.CommandParameter.Form;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.command.Operand;
import dev.versionx.tools.operation.Operation;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A command's definition maps it to a tool and its arguments. One that is no tool needs a line here. */
class CommandFamilyTest {
    private static final Map<String, String> NOT_TOOLS = Map.ofEntries(
            Map.entry("trust", "a person's act"),
            Map.entry("plan import", "a person's act"),
            Map.entry("plan approve", "a person's act"),
            Map.entry("plan sign", "a person's act"),
            Map.entry("waiver list", "a part of policy_check with explain"),
            Map.entry("config", "a resource"),
            Map.entry("activate", "needs a shell"),
            Map.entry("deactivate", "needs a shell"),
            Map.entry("hook-env", "needs a shell"),
            Map.entry("shell", "needs a shell"),
            Map.entry("env", "needs a shell"),
            Map.entry("bin-paths", "needs a shell"),
            Map.entry("direnv activate", "needs a shell"),
            Map.entry("direnv envrc", "needs a shell"),
            Map.entry("shim", "needs a shell"),
            Map.entry("env-vars", "values of [env] are a person's"),
            Map.entry("settings", "settings can grant trust"),
            Map.entry("settings ls", "settings can grant trust"),
            Map.entry("settings get", "settings can grant trust"),
            Map.entry("settings set", "settings can grant trust"),
            Map.entry("settings unset", "settings can grant trust"),
            Map.entry("reshim", "derived data"),
            Map.entry("cache", "derived data"),
            Map.entry("cache clear", "derived data"),
            Map.entry("implode", "about the program"),
            Map.entry("self-update", "about the program"),
            Map.entry("fleet sync", "clones with the user's credentials"),
            Map.entry("fleet doctor", "tries the user's credentials"),
            Map.entry("exec", "needs the caller's streams"),
            Map.entry("which", "a path for a shell"),
            Map.entry("plugins test", "runs a plugin's code outside any plan"),
            Map.entry("plugins run", "runs a plugin's code outside any plan"),
            Map.entry("plugins help", "a manual for a person"),
            Map.entry("plugins new", "files for a plugin's author"),
            Map.entry("mcp", "the server itself"),
            Map.entry("mcp install", "about the program"),
            Map.entry("tui", "needs a terminal"),
            Map.entry("forget", "changes what a scope covers, outside any plan"),
            Map.entry("manual", "about the program"),
            Map.entry("completion bash", "about the program"),
            Map.entry("completion zsh", "about the program"),
            Map.entry("completion fish", "about the program"),
            Map.entry("completion candidates", "about the program"),
            Map.entry("daemon start", "about the program"),
            Map.entry("daemon stop", "about the program"),
            Map.entry("daemon status", "about the program"),
            Map.entry("self-install", "about the program"),
            Map.entry("version", "about the program"),
            Map.entry("help", "about the program"));
    /** What global flags give, and the paging that a terminal has no need of. */
    private static final Set<String> COMMON = Set.of("scope", "cwd", "offline", "detail", "offset");

    @Test
    void everyCommandIsAToolOrAListedException() {
        Set<String> tools = tools().map(Operation::name).collect(Collectors.toSet());
        assertThat(CommandFamily.all())
                .filteredOn(command -> !command.isGroup())
                .allSatisfy(command -> assertThat(tools.contains(command.operation()))
                        .as("%s calls a tool, or else is in NOT_TOOLS with the reason", command.name())
                        .isNotEqualTo(NOT_TOOLS.containsKey(command.name())));
    }

    @Test
    void theCommandsOfEachToolGiveExactlyItsArguments() {
        // The command line waits for its own work, so it has no jobs.
        assertThat(tools().filter(tool -> !tool.name().equals("job_wait")))
                .isNotEmpty()
                .allSatisfy(tool -> {
                    List<CommandDefinition> commands = CommandFamily.all().stream()
                            .filter(command -> tool.name().equals(command.operation()))
                            .toList();
                    assertThat(commands).as("the commands of " + tool.name()).isNotEmpty();
                    assertThat(commands.stream()
                                    .flatMap(CommandFamilyTest::arguments)
                                    .distinct())
                            .as(tool.name())
                            .containsExactlyInAnyOrderElementsOf(
                                    tool.inputSchema().path("properties").propertyNames().stream()
                                            .filter(name -> !COMMON.contains(name))
                                            .toList());
                });
    }

    @Test
    void everyOperationThatIsNoToolHasACommand() {
        assertThat(CommandFamily.all().stream().map(CommandDefinition::operation))
                .containsAll(OperationCatalog.operations().stream()
                        // local and env-vars call these when they are given nothing to change.
                        .filter(operation ->
                                !operation.isTool() && !operation.name().matches("pin_list|env_list"))
                        .map(Operation::name)
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            update a --to latest @types/node --min-age=3d | update_plan | {'names':['a','@types/node'],'to':'latest','min_age':'3d'}
            --cwd status update sync --ttl 1h --bind tree | update_plan | {'names':['sync'],'ttl':'1h','bind':'tree'}
            outdated --ecosystem npm --to patch --to latest | outdated  | {'ecosystem':'npm','to':'latest'}
            sync --frozen --no-install --no-scripts       | sync_plan   | {'frozen':true,'install':false,'scripts':false}
            config set -- update.min_age --json           | config_plan | {'key':'update.min_age','value':'--json'}
            config unset update.to                        | config_plan | {'key':'update.to','unset':true}
            undo 1234                                     | undo_plan   | {'plan_id':'1234'}
            history --audit --limit 3                     | history     | {'audit':true,'limit':3}
            plan --quiet show - --patch                   | plan_show   | {'source':'-','patch':true}
            """)
    void aLineBecomesAnOperationAndItsArguments(String typed, String operation, String arguments) {
        ParsedCommand line = CommandLineParser.parse(List.of(typed.split(" ", -1)));
        assertThat(line.command().operation()).isEqualTo(operation);
        assertThat(line.arguments()).isEqualTo(Json.parse(arguments.replace('\'', '"')));
    }

    record Sample(
            @Operand("NAME") String name,
            @JsonPropertyDescription("How old.") @Nullable TimeSpan minAge,

            @JsonPropertyDescription("false: run none.") @Flag(negated = true) @Nullable
            Boolean scripts,

            @JsonPropertyDescription("Left out.") @OmitEmpty List<String> exclude,
            @JsonPropertyDescription("How far.") Bump level) {}

    @Test
    void eachFieldOfARequestBecomesAParameter() {
        assertThat(CommandDefinition.command("sample", "")
                        .calling("sample", Sample.class)
                        .parameters())
                .containsExactly(
                        new CommandParameter(Form.OPERAND, "", "NAME", "name", ""),
                        new CommandParameter(Form.TEXT, "--min-age", "TIME", "min_age", "How old."),
                        new CommandParameter(Form.OFF, "--no-scripts", "", "scripts", "Run none."),
                        new CommandParameter(
                                Form.TEXTS, "--exclude", "EXCLUDE", "exclude", "Left out. May be repeated."),
                        new CommandParameter(Form.TEXT, "--level", "patch|minor|major", "level", "How far. Required."));
    }

    @Test
    void everyCommandHasItsOwnNameAndEveryParameterHasHelp() {
        assertThat(CommandFamily.all()).extracting(CommandDefinition::name).doesNotHaveDuplicates();
        assertThat(CommandFamily.all())
                .flatExtracting(CommandDefinition::parameters)
                .noneMatch(parameter -> parameter.help().isBlank());
    }

    @Test
    void globalFlagsStandBeforeBetweenOrAfterTheWords() {
        assertThat(CommandLineParser.parse(List.of(
                                "--jobs",
                                "3",
                                "--output=human",
                                "plan",
                                "--offline",
                                "--cwd",
                                "x",
                                "list",
                                "--json",
                                "--yes",
                                "--no-daemon",
                                "--scope",
                                "workspace"))
                        .flags())
                .isEqualTo(new GlobalFlags("x", "json", 3, true, true, false, false));
    }

    private static Stream<Operation<?, ?>> tools() {
        return OperationCatalog.operations().stream().filter(Operation::isTool);
    }

    private static Stream<String> arguments(CommandDefinition command) {
        return Stream.concat(
                        command.parameters().stream().map(CommandParameter::key),
                        command.impliedArguments().propertyNames().stream())
                .filter(key -> !key.equals(CommandParameter.PLAN_ONLY)
                        && !key.equals(CommandParameter.FORMAT)
                        && !key.startsWith("_"))
                .flatMap(key -> key.equals(CommandParameter.SOURCE) ? Stream.of("plan", "plan_id") : Stream.of(key));
    }
}
