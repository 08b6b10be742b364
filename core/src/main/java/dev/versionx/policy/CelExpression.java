package dev.versionx.policy;

import dev.cel.bundle.CelBuilder;
import dev.cel.bundle.CelFactory;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelException;
import dev.cel.common.CelOptions;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.types.CelType;
import dev.cel.common.types.ListType;
import dev.cel.common.types.SimpleType;
import dev.cel.common.values.CelByteString;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelRuntime;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.json.RecordField;
import dev.versionx.plan.Bump;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Step;
import dev.versionx.text.InputLimits;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.Ecosystems;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A type-checked CEL expression. The library is large, and only this class and {@link CelNameNormalizer} load it. */
final class CelExpression {
    private static final int MOST_ITERATIONS = 100_000;

    /** Each variable, with the value that it has for a step that lacks it. */
    private static final Map<String, Object> VARIABLES = variables();

    private static final dev.cel.bundle.Cel ENVIRONMENT = environment();

    private final CelRuntime.Program program;

    private CelExpression(CelRuntime.Program program) {
        this.program = program;
    }

    /** Throws {@link IllegalArgumentException} for an expression that is not a well-typed condition. */
    static CelExpression compile(String expression) {
        InputLimits.EXPRESSION.check(expression.length(), "A rule's expression");
        try {
            CelAbstractSyntaxTree tree = ENVIRONMENT.compile(expression).getAst();
            CelNavigableAst.fromAst(tree).getRoot().allNodes().forEach(node -> checkWords(node.expr()));
            return new CelExpression(ENVIRONMENT.createProgram(ENVIRONMENT
                    .check(CelNameNormalizer.comparingCanonically(tree))
                    .getAst()));
        } catch (CelException e) {
            String fault = String.valueOf(e.getMessage())
                    .lines()
                    .findFirst()
                    .orElse("")
                    .replaceFirst("^ERROR: <input>:\\d+:", "at column ")
                    .replace(" (in container '')", "");
            String unknown = Pattern.compile("\\b(step|plan)\\.\\w+")
                    .matcher(expression)
                    .results()
                    .map(MatchResult::group)
                    .filter(name -> !VARIABLES.containsKey(name))
                    .findFirst()
                    .map(name -> ". There is no " + name + ". "
                            + Wording.didYouMean(name, VARIABLES.keySet()).orElse(""))
                    .orElse("");
            throw new IllegalArgumentException("its expression is not valid " + fault + unknown, e);
        }
    }

    /** Throws {@link IllegalArgumentException} where the evaluation fails or takes too many steps. */
    boolean holds(Map<String, Object> values) {
        Map<String, Object> all = new HashMap<>(VARIABLES);
        all.putAll(values);
        try {
            if (program.trace(all, (node, value) -> checkSize(value)) instanceof Boolean answer) {
                return answer;
            }
            throw new IllegalArgumentException("its expression gave neither true nor false");
        } catch (CelException e) {
            throw new IllegalArgumentException("its expression failed: " + e.getMessage(), e);
        }
    }

    /** The library bounds the steps, but each could double a text or a list. */
    private static void checkSize(Object value) {
        int size = 0;
        if (value instanceof String text) {
            size = text.length();
        } else if (value instanceof Collection<?> list) {
            size = list.size();
        } else if (value instanceof CelByteString bytes) {
            size = bytes.size();
        }
        if (size > InputLimits.EXPRESSION.most()) {
            throw new IllegalArgumentException("it makes a value of more than " + InputLimits.EXPRESSION.amount());
        }
    }

    /** A comparison with a word that a variable never holds is well typed, and would turn its rule off in silence. */
    private static void checkWords(CelExpr node) {
        if (node.getKind() != CelExpr.ExprKind.Kind.CALL
                || !Set.of("_==_", "_!=_", "@in").contains(node.call().function())) {
            return;
        }
        List<CelExpr> sides = node.call().args();
        for (CelExpr side : sides) {
            String variable = side.identOrDefault().name();
            List<String> known = wordsOf(variable);
            sides.stream()
                    .flatMap(other -> Stream.concat(Stream.of(other), other.listOrDefault().elements().stream()))
                    .filter(other -> other.getKind() == CelExpr.ExprKind.Kind.CONSTANT
                            && other.constant().getKind() == CelConstant.Kind.STRING_VALUE)
                    .map(other -> other.constant().stringValue())
                    .filter(word -> !known.isEmpty() && !word.isEmpty() && !known.contains(word))
                    .findFirst()
                    .ifPresent(word -> {
                        throw new IllegalArgumentException(variable + " never holds " + UntrustedText.quote(word) + ". "
                                + Wording.didYouMean(word, known)
                                        .orElse("Its values are: " + String.join(", ", known)));
                    });
        }
    }

    /** Empty for a variable that may hold any text. */
    private static List<String> wordsOf(String variable) {
        return switch (variable) {
            case "step.type", "plan.step_types" ->
                List.copyOf(Json.variants(Step.class).keySet());
            case "step.ecosystem" -> Ecosystems.ALL.stream().map(Ecosystem::id).toList();
            case "step.bump" -> Stream.of(Bump.values()).map(Wording::id).toList();
            case "plan.kind" -> Stream.of(Kind.values()).map(Wording::id).toList();
            case "transport" ->
                Stream.of(Origin.Transport.values()).map(Wording::id).toList();
            default -> List.of();
        };
    }

    /** A step's prose is the plan's own claim, so no rule may rest on it. */
    private static Map<String, Object> variables() {
        Map<String, Object> variables = new TreeMap<>();
        for (Class<?> step : Json.variants(Step.class).values()) {
            for (RecordField field : RecordField.of(step)) {
                if (field.type() instanceof Class<?> type
                        && !Json.isObject(type)
                        && !Set.of("description", "effect").contains(field.name())) {
                    boolean number = Set.<Class<?>>of(int.class, Integer.class, long.class, Long.class)
                            .contains(type);
                    variables.put(
                            "step." + field.name(),
                            type == boolean.class || type == Boolean.class ? false : number ? (Object) 0L : "");
                }
            }
        }
        Stream.of("step.type", "step.path", "step.bump", "step.ecosystem", "plan.kind", "transport", "client", "branch")
                .forEach(name -> variables.put(name, ""));
        Stream.of("step.packages", "plan.step_types", "plan.signers").forEach(name -> variables.put(name, List.of()));
        variables.put(CelNameNormalizer.ECOSYSTEM, "");
        variables.put("plan.ttl_secs", 0L);
        variables.put("now", Instant.EPOCH);
        return variables;
    }

    private static dev.cel.bundle.Cel environment() {
        CelBuilder builder = CelFactory.plannerCelBuilder()
                .setOptions(CelOptions.current()
                        .enableHeterogeneousNumericComparisons(true)
                        .comprehensionMaxIterations(MOST_ITERATIONS)
                        .maxRegexProgramSize(10_000)
                        .build())
                .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
                .setResultType(SimpleType.BOOL);
        VARIABLES.forEach((name, blank) -> builder.addVar(name, typeOf(blank)));
        return CelNameNormalizer.declareIn(builder).build();
    }

    private static CelType typeOf(Object blank) {
        if (blank instanceof List<?>) {
            return ListType.create(SimpleType.STRING);
        } else if (blank instanceof Instant) {
            return SimpleType.TIMESTAMP;
        }
        return blank instanceof Boolean ? SimpleType.BOOL : blank instanceof Long ? SimpleType.INT : SimpleType.STRING;
    }
}
