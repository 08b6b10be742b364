package dev.versionx.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.tools.operation.Operation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class SchemasTest {
    private static final Path COMMITTED = Path.of("../schemas/json");

    @Test
    void theCommittedSchemasAreWhatTheRecordsGive(@TempDir Path generated) throws IOException {
        SchemaExport.main(new String[] {generated.toString()});
        assertThat(read(COMMITTED))
                .as("Run: cp -r tools/target/classes/dev/versionx/tools/schemas/. schemas/json")
                .isEqualTo(read(generated));
    }

    private static Map<Path, String> read(Path directory) throws IOException {
        Map<Path, String> files = new TreeMap<>();
        try (Stream<Path> walk = Files.walk(directory)) {
            for (Path file : walk.filter(Files::isRegularFile).toList()) {
                files.put(directory.relativize(file), Files.readString(file));
            }
        }
        return files;
    }

    @Test
    void inputSchemasAreWhatEveryClientCanRead() {
        assertThat(OperationCatalog.operations())
                .filteredOn(Operation::isTool)
                .isNotEmpty()
                .allSatisfy(tool -> {
                    ObjectNode schema = tool.inputSchema();
                    assertThat(schema.path("type").asString()).isEqualTo("object");
                    assertThat(schema.propertyNames()).doesNotContain("oneOf", "anyOf", "allOf");
                    assertThat(schema.findValues("$ref")).isEmpty();
                    assertThat(schema.findValues("type")).allMatch(JsonNode::isString);
                    assertThat(schema.path("properties").values()).allMatch(argument -> argument.has("description"));
                });
    }

    @Test
    void applyIsTheOnlyToolThatChangesAnything() {
        assertThat(OperationCatalog.operations())
                .filteredOn(tool -> tool.isTool() && !tool.readOnly())
                .extracting(Operation::name)
                .containsExactly("apply");
    }
}
