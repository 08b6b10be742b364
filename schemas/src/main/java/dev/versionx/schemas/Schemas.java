package dev.versionx.schemas;

import com.fasterxml.classmate.ResolvedType;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.github.victools.jsonschema.generator.CustomDefinition;
import com.github.victools.jsonschema.generator.FieldScope;
import com.github.victools.jsonschema.generator.Option;
import com.github.victools.jsonschema.generator.OptionPreset;
import com.github.victools.jsonschema.generator.SchemaGenerationContext;
import com.github.victools.jsonschema.generator.SchemaGenerator;
import com.github.victools.jsonschema.generator.SchemaGeneratorConfigBuilder;
import com.github.victools.jsonschema.generator.SchemaVersion;
import dev.versionx.json.Json;
import dev.versionx.json.RecordField;
import dev.versionx.plan.Plan;
import dev.versionx.text.Digest;
import dev.versionx.text.Patch;
import dev.versionx.text.Wording;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The schema of a record as {@link Json} reads and writes it. It has no {@code $ref}, which some clients cannot follow. */
public final class Schemas {
    private final SchemaGenerator generator;

    public Schemas() {
        SchemaGeneratorConfigBuilder config = new SchemaGeneratorConfigBuilder(
                        SchemaVersion.DRAFT_2020_12, OptionPreset.PLAIN_JSON)
                .with(Option.INLINE_ALL_SCHEMAS, Option.MAP_VALUES_AS_ADDITIONAL_PROPERTIES)
                .without(Option.SCHEMA_VERSION_INDICATOR);
        config.forFields()
                .withIgnoreCheck(scope -> scope.getAnnotation(JsonIgnore.class) != null)
                .withPropertyNameOverrideResolver(scope -> field(scope).name())
                .withRequiredCheck(scope -> field(scope).required())
                .withDescriptionResolver(Schemas::description);
        config.forTypesInGeneral()
                .withPropertySorter((unusedFirst, unusedSecond) -> 0)
                .withCustomDefinitionProvider(Schemas::define);
        generator = new SchemaGenerator(config.build());
    }

    public ObjectNode of(Class<?> record) {
        return generator.generateSchema(record);
    }

    /** A schema that stands in a file of its own, for a format in which an unknown key is an error. */
    public ObjectNode document(Class<?> record, String title) {
        ObjectNode schema = Json.object()
                .put("$schema", SchemaVersion.DRAFT_2020_12.getIdentifier())
                .put("title", title)
                .setAll(of(record));
        close(schema);
        return schema;
    }

    private static void close(JsonNode schema) {
        if (schema instanceof ObjectNode object && object.has("properties")) {
            object.put("additionalProperties", false);
        }
        schema.forEach(Schemas::close);
    }

    private static RecordField field(FieldScope scope) {
        return Arrays.stream(scope.getDeclaringType().getErasedType().getRecordComponents())
                .filter(component -> component.getName().equals(scope.getDeclaredName()))
                .map(RecordField::of)
                .findFirst()
                .orElseThrow();
    }

    private static @Nullable String description(FieldScope scope) {
        JsonPropertyDescription description = scope.getAnnotation(JsonPropertyDescription.class);
        return description == null || scope.isFakeContainerItemScope() ? null : description.value();
    }

    private static @Nullable CustomDefinition define(ResolvedType resolved, SchemaGenerationContext context) {
        Class<?> type = resolved.getErasedType();
        ObjectNode schema = Json.object();
        if (type == Plan.class) {
            schema.put("type", "object");
        } else if (type == JsonNode.class) {
            schema.putArray("anyOf")
                    .add(Json.object().put("type", "object"))
                    .add(Json.object().put("type", "string"));
        } else if (type.isEnum()) {
            ArrayNode names = schema.put("type", "string").putArray("enum");
            Arrays.stream(type.getEnumConstants()).forEach(constant -> names.add(Wording.id((Enum<?>) constant)));
        } else if (type.isSealed() && type.isInterface()) {
            ArrayNode variants = schema.putArray("oneOf");
            Json.variants(type).forEach((name, variant) -> variants.add(variant(name, variant, context)));
        } else if (type == Digest.class) {
            schema.put("type", "string").put("pattern", "^[0-9a-f]{64}$");
        } else if (type == Patch.class || (type.isRecord() && !Json.isObject(type))) {
            schema.put("type", "string");
        } else {
            return null;
        }
        return new CustomDefinition(
                schema, CustomDefinition.DefinitionType.INLINE, CustomDefinition.AttributeInclusion.YES);
    }

    private static ObjectNode variant(String name, Class<?> record, SchemaGenerationContext context) {
        ObjectNode schema = context.createDefinition(context.getTypeContext().resolve(record));
        schema.withObjectProperty("properties").putObject("type").put("const", name);
        schema.withArrayProperty("required").add("type");
        return schema;
    }
}
