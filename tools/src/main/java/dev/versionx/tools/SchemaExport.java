package dev.versionx.tools;

import dev.versionx.config.Config;
import dev.versionx.host.PrivateFiles;
import dev.versionx.json.Json;
import dev.versionx.plan.PlanDocument;
import dev.versionx.schemas.Schemas;
import dev.versionx.tools.operation.CommonArguments;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.view.PageWindow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Run by the build: writes the schemas of the plan, the config and each tool into a directory. */
public final class SchemaExport {
    private final Schemas schemas = new Schemas();

    private SchemaExport() {}

    public static void main(String[] arguments) throws IOException {
        Path directory = Path.of(arguments[0]);
        if (Files.exists(directory)) {
            PrivateFiles.deleteTree(directory);
        }
        Files.createDirectories(directory.resolve("tools"));
        for (Map.Entry<String, ObjectNode> file : new SchemaExport().files().entrySet()) {
            Files.writeString(directory.resolve(file.getKey()), Json.pretty(file.getValue()) + "\n");
        }
    }

    private Map<String, ObjectNode> files() {
        Map<String, ObjectNode> files = new TreeMap<>();
        files.put("plan.json", schemas.document(PlanDocument.class, "A Versionx plan"));
        files.put("config.json", schemas.document(Config.class, Config.FILE));
        OperationCatalog.operations().stream()
                .filter(Operation::isTool)
                .forEach(tool -> files.put("tools/" + tool.name() + ".json", describe(tool)));
        return files;
    }

    private ObjectNode describe(Operation<?, ?> tool) {
        ObjectNode description = Json.object()
                .put("name", tool.name())
                .put("title", tool.title())
                .put("description", tool.description());
        description
                .putObject("annotations")
                .put("readOnlyHint", tool.readOnly())
                .put("destructiveHint", tool.destructive())
                .put("idempotentHint", tool.idempotent())
                .put("openWorldHint", tool.openWorld());
        ObjectNode input = schemas.of(tool.signature().request()).put("additionalProperties", false);
        JsonNode common = schemas.of(CommonArguments.class).get("properties");
        commonArguments(tool)
                .forEach(name -> input.withObjectProperty("properties").set(name, common.get(name)));
        ObjectNode output = tool.has(Operation.Trait.WAITS)
                ? Json.object().put("type", "object")
                : schemas.of(tool.signature().result());
        tool.across().filter(wide -> wide.result() != tool.signature().result()).ifPresent(wide -> {
            output.withObjectProperty("properties")
                    .setAll(schemas.of(wide.result()).withObjectProperty("properties"));
            output.remove("required");
        });
        if (tool.has(Operation.Trait.PAGED)) {
            output.withObjectProperty("properties").set("page", schemas.of(PageWindow.Page.class));
        }
        return description.set("inputSchema", input).set("outputSchema", output);
    }

    /** A plan's further pages come from plan_show, since planning again would make another plan. */
    private static List<String> commonArguments(Operation<?, ?> tool) {
        return Stream.of(
                        tool.has(Operation.Trait.WAITS) ? null : "cwd",
                        tool.isScoped() ? "scope" : null,
                        tool.has(Operation.Trait.NETWORK) ? "offline" : null,
                        tool.has(Operation.Trait.PAGED) ? "detail" : null,
                        tool.has(Operation.Trait.PAGED) && !tool.has(Operation.Trait.PLANS) ? "offset" : null)
                .filter(Objects::nonNull)
                .toList();
    }
}
