package dev.versionx.json;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.InputLimits;
import dev.versionx.text.UntrustedText;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;
import tools.jackson.databind.EnumNamingStrategies;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Our own JSON: records with snake_case names, lower-case enums and no nulls. */
public final class Json {
    public static final JsonMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(InputLimits.PLAN.mostAsInt())
                            .maxNestingDepth(InputLimits.NESTING.mostAsInt())
                            .maxTokenCount(InputLimits.TOKENS.most())
                            .build())
                    .build())
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enumNamingStrategy(EnumNamingStrategies.SNAKE_CASE)
            .changeDefaultPropertyInclusion(inclusion -> inclusion.withValueInclusion(JsonInclude.Include.NON_NULL))
            .build();

    private static final DefaultPrettyPrinter INDENTED = new DefaultPrettyPrinter(Separators.createDefaultInstance()
                    .withObjectNameValueSpacing(Separators.Spacing.AFTER)
                    .withObjectEmptySeparator("")
                    .withArrayEmptySeparator(""))
            .withObjectIndenter(new DefaultIndenter("  ", "\n"))
            .withArrayIndenter(new DefaultIndenter("  ", "\n"));

    /** JSON that is not of the shape that was asked for. Callers know which error code that deserves. */
    public static final class Mismatch extends RuntimeException {
        private final String path;
        private final @Nullable String hint;

        Mismatch(String path, String message, @Nullable String hint) {
            super(message);
            this.path = path;
            this.hint = hint;
        }

        /** Where the fault is, as in {@code steps[2].name}. */
        public String path() {
            return path;
        }

        public @Nullable String hint() {
            return hint;
        }
    }

    /** The JDK parses annotations anew each time, and a plan asks once for each of its values. */
    private static final ClassValue<Boolean> IS_OBJECT = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return type.isRecord()
                    && Arrays.stream(type.getRecordComponents())
                            .noneMatch(component -> component.getAccessor().isAnnotationPresent(JsonValue.class));
        }
    };

    private static final ClassValue<Map<String, Class<?>>> VARIANTS = new ClassValue<>() {
        @Override
        protected Map<String, Class<?>> computeValue(Class<?> sealed) {
            Map<String, Class<?>> variants = new TreeMap<>();
            for (Class<?> variant : sealed.getPermittedSubclasses()) {
                if (variant.isSealed()) {
                    variants.putAll(variants(variant));
                } else {
                    variants.put(variant.getAnnotation(JsonTypeName.class).value(), variant);
                }
            }
            return Collections.unmodifiableMap(variants);
        }
    };

    private Json() {}

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    public static ObjectNode tree(Object record) {
        return MAPPER.valueToTree(record);
    }

    /** Refuses a key that stands twice, since two readers could take different values for it. */
    public static JsonNode parse(String text) {
        try {
            return MAPPER.reader()
                    .with(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .readTree(text);
        } catch (StreamConstraintsException e) {
            throw tooLarge(e, "The JSON");
        } catch (JacksonException e) {
            String place = e.getLocation() == null
                    ? ""
                    : " at line " + e.getLocation().getLineNr() + ", column "
                            + e.getLocation().getColumnNr();
            String reason = e.getOriginalMessage().replaceFirst(" \\(start marker at .*", "");
            throw new Mismatch("", "invalid JSON" + place + ": " + UntrustedText.line(reason, 160), null);
        }
    }

    /** The error for the limit that the parser met. Its only sign of which is its message. */
    public static VersionxException tooLarge(StreamConstraintsException e, String subject) {
        String reason = e.getOriginalMessage();
        if (reason.contains("getMaxNestingDepth")) {
            return InputLimits.NESTING.exceeded(subject);
        } else if (reason.contains("getMaxTokenCount")) {
            return InputLimits.TOKENS.exceeded(subject);
        }
        return new VersionxException(ErrorCode.TOO_LARGE, subject + " has a key, number or string that is too long");
    }

    /** Throws {@link Mismatch} for an unknown or missing key, or a value of the wrong type. */
    public static <T> T bind(JsonNode tree, Class<T> type) {
        JsonShapeCheck.check(tree, type, "");
        return MAPPER.treeToValue(tree, type);
    }

    public static String pretty(Object value) {
        return MAPPER.writer().with(INDENTED).writeValueAsString(value);
    }

    /**
     * As {@link #pretty}, with an escape for all but ASCII. Windows PowerShell decodes a program's output by the console's
     * code page before it saves it, and only ASCII comes through that.
     */
    public static String ascii(Object value) {
        return MAPPER.writer()
                .with(INDENTED)
                .with(JsonWriteFeature.ESCAPE_NON_ASCII)
                .writeValueAsString(value);
    }

    /** Whether the type is written as an object. A record with a {@link JsonValue} is written as a string. */
    public static boolean isObject(Class<?> type) {
        return IS_OBJECT.get(type);
    }

    /** The records of a sealed type, by the value of their {@code type} key. */
    public static Map<String, Class<?>> variants(Class<?> sealed) {
        return VARIANTS.get(sealed);
    }
}
