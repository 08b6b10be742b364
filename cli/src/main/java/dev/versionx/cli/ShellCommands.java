package dev.versionx.cli;

import dev.versionx.PlanOptions;
import dev.versionx.Runtimes;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.pin.Active;
import dev.versionx.shell.Activation;
import dev.versionx.shell.ShellDialect;
import dev.versionx.shell.ShimCacheWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The commands whose output a shell evaluates. Only that goes to stdout. */
final class ShellCommands {
    private final Context context;
    private final CommandLineParser.Line line;
    private final JsonNode arguments;
    private final Console console;
    private final List<String> tools;

    ShellCommands(Context context, CommandLineParser.Line line, Console console) {
        this.context = context;
        this.line = line;
        this.arguments = line.arguments();
        this.console = console;
        this.tools = RuntimeCommands.strings(arguments.path("tools"));
    }

    void perform(List<String> words) {
        switch (line.verb().name()) {
            case "activate" -> activate(words);
            case "deactivate" -> console.print(dialect().deactivation(context.env()));
            case "hook-env" -> hook();
            case "shell" -> shell();
            case "env" -> env();
            case "bin-paths" -> binPaths();
            case "direnv activate" ->
                console.print("""
                use_versionx() {
                  local code
                  code=$(%s direnv envrc) && eval "$code"
                }
                use_rtx() {
                  use_versionx
                }
                """.formatted(ShellDialect.BASH.quote(program().toString())));
            default -> envrc();
        }
    }

    private ShellDialect dialect() {
        return ShellDialect.of(context, arguments.path("shell").stringValueOpt().orElse(null));
    }

    private static Path program() {
        return MaintenanceCommands.launcher().program();
    }

    private void activate(List<String> words) {
        String script = dialect().activation(program(), arguments.path("status").asBoolean(false));
        if (arguments.has("shell")) {
            new ShimCacheWriter(context, MaintenanceCommands.launcher().library()).keepActivation(words, script);
        }
        console.print(script);
    }

    private void hook() {
        Activation.Step step = new Activation(context, List.of())
                .forPrompt(dialect(), arguments.path("status").asBoolean(false));
        console.print(step.statements());
        console.log().print(step.news());
    }

    private void shell() {
        if (!context.env().containsKey(ShellDialect.ACTIVE)) {
            throw ArgumentChecks.error(
                    "Versionx is not activated in this shell",
                    "First run this, or its like for your shell: eval \"$(versionx activate bash)\"");
        } else if (tools.isEmpty()) {
            throw ArgumentChecks.error("No tool is named", "Name one, as in: versionx shell node@22");
        }
        Map<String, Optional<String>> changes = new TreeMap<>();
        if (arguments.path("unset").asBoolean(false)) {
            ToolRequest.parse(tools).forEach(tool -> changes.put(variable(tool.tool()), Optional.empty()));
        } else {
            Runtimes runtimes = Runtimes.open(context);
            List<String> named =
                    ToolRequest.parse(tools).stream().map(ToolRequest::tool).toList();
            if (runtimes.active(tools).active().stream()
                    .anyMatch(active ->
                            active.isMissing() && named.contains(active.pin().tool()))) {
                runtimes.install(tools, false, PlanOptions.apply()).notes().forEach(console::warn);
            }
            for (Active active : runtimes.active(tools).active()) {
                if (named.contains(active.pin().tool())) {
                    changes.merge(
                            variable(active.pin().tool()),
                            Optional.of(spelled(active)),
                            (first, next) -> first.map(text -> text + " " + next.orElse("")));
                }
            }
        }
        console.print(dialect().statements(changes));
    }

    /** A path must mean the same in the next directory. */
    private static String spelled(Active active) {
        Install install = active.install();
        return install != null && install.version().startsWith("path:")
                ? "path:" + install.directory()
                : String.valueOf(active.version());
    }

    private static String variable(String tool) {
        return "VERSIONX_" + ToolNames.inVariable(tool) + "_VERSION";
    }

    private void env() {
        Activation activation = new Activation(context, tools);
        if (line.flags().json()) {
            ObjectNode json = Json.object();
            activation.exports(false).forEach((name, value) -> json.put(name, value.orElse(null)));
            console.printJson(json);
        } else {
            console.print(dialect().statements(activation.exports(true)));
        }
        console.log().print(activation.warnings());
    }

    private void binPaths() {
        List<String> paths = Runtimes.open(context).active(List.of()).binPaths().stream()
                .map(Path::toString)
                .toList();
        console.print(
                line.flags().json()
                        ? Json.pretty(paths) + "\n"
                        : paths.stream().map(path -> path + "\n").collect(Collectors.joining()));
    }

    /** A fault is only a warning, so that direnv still watches the file that has it. */
    private void envrc() {
        Activation activation = new Activation(context, List.of());
        console.print(activation.watched().stream()
                .map(path -> ShellDialect.BASH.quote(path.toString()))
                .collect(Collectors.joining(" ", "watch_file ", "\n")));
        if (activation.isSound()) {
            console.print(ShellDialect.BASH.statements(activation.exports(true)));
        }
        console.log().print(activation.warnings());
    }
}
