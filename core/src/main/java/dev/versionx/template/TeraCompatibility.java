package dev.versionx.template;

import io.pebbletemplates.pebble.extension.AbstractExtension;
import io.pebbletemplates.pebble.extension.Filter;
import io.pebbletemplates.pebble.extension.Function;
import io.pebbletemplates.pebble.extension.core.DefaultFilter;
import io.pebbletemplates.pebble.template.EvaluationContext;
import io.pebbletemplates.pebble.template.PebbleTemplate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The filters whose names or arguments differ between Tera and Pebble, and rtx's {@code exec}. */
final class TeraCompatibility extends AbstractExtension {
    private final UnaryOperator<String> exec;

    TeraCompatibility(UnaryOperator<String> exec) {
        this.exec = exec;
    }

    @Override
    public Map<String, Filter> getFilters() {
        return Map.of(
                "split",
                        filter(
                                (input, given) -> List.of(input.toString().split(Pattern.quote(given.get(0)), -1)),
                                "pat"),
                "join",
                        filter(
                                (input, given) -> ((List<?>) input)
                                        .stream().map(String::valueOf).collect(Collectors.joining(given.get(0))),
                                "sep"),
                "replace", filter((input, given) -> input.toString().replace(given.get(0), given.get(1)), "from", "to"),
                "nth",
                        filter(
                                (input, given) -> ((List<?>) input)
                                        .stream()
                                                .skip(Long.parseLong(given.get(0)))
                                                .map(String::valueOf)
                                                .findFirst()
                                                .orElse(""),
                                "n"),
                "trim_start_matches",
                        filter(
                                (input, given) ->
                                        input.toString().replaceFirst("^(" + Pattern.quote(given.get(0)) + ")+", ""),
                                "pat"),
                "trim_end_matches",
                        filter(
                                (input, given) ->
                                        input.toString().replaceFirst("(" + Pattern.quote(given.get(0)) + ")+$", ""),
                                "pat"),
                "default", new Fallback());
    }

    @Override
    public Map<String, Function> getFunctions() {
        return Map.of("exec", new Function() {
            @Override
            public List<String> getArgumentNames() {
                return List.of("command");
            }

            @Override
            public Object execute(
                    Map<String, Object> arguments, PebbleTemplate self, EvaluationContext context, int line) {
                return exec.apply(required(arguments, "command"));
            }
        });
    }

    private static Filter filter(BiFunction<Object, List<String>, Object> work, String... names) {
        return new Filter() {
            @Override
            public List<String> getArgumentNames() {
                return List.of(names);
            }

            @Override
            public Object apply(
                    @Nullable Object input,
                    Map<String, Object> arguments,
                    PebbleTemplate self,
                    EvaluationContext context,
                    int line) {
                return work.apply(
                        Objects.requireNonNullElse(input, ""),
                        Stream.of(names).map(name -> required(arguments, name)).toList());
            }
        };
    }

    private static String required(Map<String, Object> arguments, String name) {
        return Optional.ofNullable(arguments.get(name))
                .orElseThrow(() -> new IllegalArgumentException(name))
                .toString();
    }

    /** Only a filter of Pebble's own class may be given a variable that is not set. */
    private static final class Fallback extends DefaultFilter {
        @Override
        public List<String> getArgumentNames() {
            return List.of("value");
        }

        @Override
        public Object apply(
                @Nullable Object input,
                Map<String, Object> arguments,
                PebbleTemplate self,
                EvaluationContext context,
                int line) {
            return input == null ? required(arguments, "value") : input;
        }
    }
}
