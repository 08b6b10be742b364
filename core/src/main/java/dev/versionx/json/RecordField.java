package dev.versionx.json;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.PropertyNamingStrategies;

/** A record's component as JSON shows it. It is required unless it is {@code @Nullable} or {@link OmitEmpty}. */
public record RecordField(String name, Type type, boolean required) {
    /** The JDK parses a component's annotations anew each time. */
    private static final ClassValue<List<RecordField>> OF_RECORD = new ClassValue<>() {
        @Override
        protected List<RecordField> computeValue(Class<?> record) {
            return Arrays.stream(record.getRecordComponents())
                    .map(RecordField::of)
                    .toList();
        }
    };

    public static List<RecordField> of(Class<?> record) {
        return OF_RECORD.get(record);
    }

    public static RecordField of(RecordComponent component) {
        JsonProperty renamed = component.getAccessor().getAnnotation(JsonProperty.class);
        String name = renamed != null
                ? renamed.value()
                : PropertyNamingStrategies.SNAKE_CASE.nameForField(null, null, component.getName());
        boolean optional = component.getAnnotatedType().isAnnotationPresent(Nullable.class)
                || component.isAnnotationPresent(OmitEmpty.class);
        return new RecordField(name, component.getGenericType(), !optional);
    }
}
