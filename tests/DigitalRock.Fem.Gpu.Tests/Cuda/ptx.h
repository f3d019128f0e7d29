// An interpreter for the part of PTX that ILGPU makes of our kernels. It is stricter than a GPU: an unknown instruction, an access
// that is misaligned or outside its allocation, threads at different barriers or a split "uniform" branch all end the process.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <sstream>
#include <string>
#include <vector>

using Word = uint64_t;
using Allocations = std::map<Word, size_t>;

inline void require(bool holds, const std::string& fault) {
    if (!holds) {
        fprintf(stderr, "simulated GPU: %s\n", fault.c_str());
        _Exit(70);
    }
}

enum Op { Mov, Add, Sub, Mul, MulWide, Mad, Div, Rcp, Neg, Min, Max, And, Or, Shl, Shr, Selp, Cvt, Eq, Ne, Lt, Le, Gt, Ge, Ld, St, Bra, Bar, Ret };

struct Type {
    char kind = 'b';
    int bits = 64;

    static Type of(const std::string& name) { return name == "pred" ? Type{'b', 8} : Type{name[0], atoi(name.c_str() + 1)}; }

    int64_t widen(Word word) const { return kind == 's' ? int64_t(word << (64 - bits)) >> (64 - bits) : word << (64 - bits) >> (64 - bits); }
};

struct Instruction {
    Op op;
    Type type, result;
    char space = 0;
    bool uniform = false, negated = false;
    int guard = -1, count = 1, at[5] = {};
    int64_t offset = 0;
    std::string label;
};

class Kernel {
public:
    explicit Kernel(const std::string& ptx) {
        for (const char* kind : {"%tid.", "%ntid.", "%ctaid.", "%nctaid."})
            for (const char* axis : {"x", "y", "z"})
                slot(std::string(kind) + axis);
        std::istringstream lines(ptx);
        for (std::string line; getline(lines, line);)
            parse(split(line, " \t,;{}[]"));
    }

    void launch(const int grid[3], const int block[3], const char* arguments, size_t size, const Allocations& global) const {
        require(size == parameterBytes, "the arguments do not match the parameters");
        int threads = block[0] * block[1] * block[2];
        for (int group = 0; group < grid[0] * grid[1] * grid[2]; group++) {
            Group state{arguments, std::vector<char>(sharedBytes, -1), global, {}};
            std::vector<std::vector<Word>> registers(threads, initial);
            for (int thread = 0; thread < threads; thread++) {
                for (int axis = 0, t = thread, g = group; axis < 3; t /= block[axis], g /= grid[axis], axis++) {
                    Word* r = &registers[thread][axis];
                    r[0] = t % block[axis], r[3] = block[axis], r[6] = g % grid[axis], r[9] = grid[axis];
                }
            }

            // Each thread runs alone to the next barrier. The order alternates, so that a missing barrier gives a wrong answer.
            for (int pc = 0, turn = group; pc >= 0; turn++) {
                state.decisions.clear();
                int next = run(pc, registers[turn % 2 ? threads - 1 : 0].data(), state);
                for (int i = 1; i < threads; i++)
                    require(run(pc, registers[turn % 2 ? threads - 1 - i : i].data(), state) == next, "threads wait at different barriers");
                pc = next;
            }
        }
    }

private:
    struct Group {
        const char* arguments;
        std::vector<char> shared;
        const Allocations& global;
        std::map<std::pair<int, int>, bool> decisions;
    };

    std::vector<Instruction> code;
    std::vector<Word> initial;
    std::map<std::string, int> slots, labels;
    size_t parameterBytes = 0, sharedBytes = 0;

    static std::vector<std::string> split(const std::string& text, const char* separators) {
        std::vector<std::string> words;
        for (size_t at = 0, end; (at = text.find_first_not_of(separators, at)) != text.npos; at = end)
            words.push_back(text.substr(at, (end = text.find_first_of(separators, at)) - at));
        return words;
    }

    // Constants and the addresses of variables are registers too, filled beforehand.
    int slot(const std::string& name) {
        if (slots.emplace(name, initial.size()).second)
            initial.push_back(name.rfind("0f", 0) == 0 ? strtoull(name.c_str() + 2, nullptr, 16) : strtoll(name.c_str(), nullptr, 10));
        return slots[name];
    }

    // ".align A .b8 NAME[BYTES]", or ".TYPE NAME".
    void declare(const std::vector<std::string>& words, size_t& used) {
        bool array = words[1] == ".align";
        size_t bytes = array ? stoi(words[5]) : Type::of(words[1].substr(1)).bits / 8, align = array ? stoi(words[2]) : bytes;
        int variable = slot(words[array ? 4 : 2]);
        initial[variable] = (used + align - 1) / align * align;
        used = initial[variable] + bytes;
    }

    void parse(std::vector<std::string> words) {
        static const std::map<std::string, Op> ops = {
            {"mov", Mov}, {"cvta", Mov}, {"add", Add}, {"sub", Sub}, {"mul", Mul}, {"mad", Mad}, {"div", Div}, {"rcp", Rcp}, {"neg", Neg},
            {"min", Min}, {"max", Max}, {"and", And}, {"or", Or}, {"shl", Shl}, {"shr", Shr}, {"selp", Selp}, {"cvt", Cvt},
            {"eq", Eq}, {"ne", Ne}, {"lt", Lt}, {"le", Le}, {"ls", Le}, {"gt", Gt}, {"hi", Gt}, {"ge", Ge},
            {"ld", Ld}, {"st", St}, {"bra", Bra}, {"bar", Bar}, {"ret", Ret}};
        if (!words.empty() && (words[0] == ".param" || words[0] == ".shared"))
            declare(words, words[0] == ".param" ? parameterBytes : sharedBytes);
        if (words.empty() || strchr("./)", words[0][0]))
            return;
        if (words[0].back() == ':') {
            labels[words[0].substr(0, words[0].size() - 1)] = code.size();
            return;
        }

        Instruction in;
        if (words[0][0] == '@') {
            in.negated = words[0][1] == '!';
            in.guard = slot(words[0].substr(1 + in.negated));
            words.erase(words.begin());
        }
        auto parts = split(words[0], ".");
        auto has = [&](const char* part) { return std::count(parts.begin(), parts.end(), part) > 0; };
        auto op = ops.find(parts[parts[0] == "setp"]);
        require(op != ops.end() && !has("f64") && (parts[0] == "setp" || !has("hi")), "unknown instruction " + words[0]);
        in.op = has("wide") ? MulWide : op->second;
        in.uniform = has("uni"), in.count = has("v4") ? 4 : has("v2") ? 2 : 1;
        if (in.op == Bra)
            in.label = words[1];
        if (in.op < Bra) {
            in.type = Type::of(parts.back());
            in.result = in.op == Cvt ? Type::of(parts[parts.size() - 2]) : in.type;
            if (in.op == Ld || in.op == St) {
                // The address goes first, as in a store.
                if (in.op == Ld)
                    std::rotate(words.begin() + 1, words.end() - 1, words.end());
                auto address = split(words[1], "+");
                // A generic address must be a global one: those of shared memory are small numbers here, and lie in no allocation.
                in.space = has("param") ? 'p' : has("shared") ? 's' : has("local") ? 'l' : 'g';
                in.offset = address.size() > 1 ? stoll(address[1]) : 0, words[1] = address[0];
            }
            for (size_t i = 1; i < words.size(); i++)
                in.at[i - 1] = slot(words[i]);
        }
        code.push_back(in);
    }

    char* locate(char space, Word address, size_t bytes, Group& group) const {
        Word first = 0, size = space == 'p' ? parameterBytes : space == 's' ? sharedBytes : 0;
        if (auto after = group.global.upper_bound(address); space == 'g' && after != group.global.begin())
            first = (--after)->first, size = after->second;
        if (address % bytes != 0 || address - first >= size || address - first + bytes > size)
            require(false, std::string("a bad address in space ") + space);
        return space == 'g' ? (char*)address : (space == 's' ? group.shared.data() : (char*)group.arguments) + address;
    }

    static float real(Word word) { float value; return memcpy(&value, &word, 4), value; }

    static Word word(float value) { Word word = 0; return memcpy(&word, &value, 4), word; }

    // Returns the place after the barrier that it reached, or -1 at the end.
    int run(int pc, Word* r, Group& group) const {
        std::map<int, int> visits;
        for (;; pc++) {
            const Instruction& in = code[pc];
            bool active = in.guard < 0 || bool(r[in.guard]) != in.negated, f = in.type.kind == 'f';
            if (in.uniform && in.guard >= 0 && group.decisions.emplace(std::pair(pc, visits[pc]++), active).first->second != active)
                require(false, "threads part at a uniform branch to " + in.label);
            if (!active)
                continue;

            Word& to = r[in.at[0]];
            int64_t a = in.type.widen(r[in.at[1]]), b = in.type.widen(r[in.at[2]]);
            float x = real(a), y = real(b);
            switch (in.op) {
            case Mov: to = a; break;
            case Add: to = f ? word(x + y) : Word(a) + b; break;
            case Sub: to = f ? word(x - y) : Word(a) - b; break;
            case Mul: case MulWide: to = f ? word(x * y) : Word(a) * b; break;
            case Mad: to = f ? word(fmaf(x, y, real(r[in.at[3]]))) : Word(a) * b + r[in.at[3]]; break;
            case Div: to = f ? word(x / y) : a / b; break;
            case Rcp: to = word(1 / x); break;
            case Neg: to = f ? word(-x) : -a; break;
            case Min: to = f ? word(fminf(x, y)) : std::min(a, b); break;
            case Max: to = f ? word(fmaxf(x, y)) : std::max(a, b); break;
            case And: to = a & b; break;
            case Or: to = a | b; break;
            case Shl: to = Word(a) << b; break;
            case Shr: to = a >> b; break;
            case Selp: to = r[in.at[3]] ? a : b; break;
            case Cvt: to = in.result.kind == 'f' ? word(a) : f ? int64_t(x) : a; break;
            case Eq: to = f ? x == y : a == b; break;
            case Ne: to = f ? x < y || x > y : a != b; break;
            case Lt: to = f ? x < y : a < b; break;
            case Le: to = f ? x <= y : a <= b; break;
            case Gt: to = f ? x > y : a > b; break;
            case Ge: to = f ? x >= y : a >= b; break;
            case Ld: case St: {
                size_t bytes = in.type.bits / 8;
                char* memory = locate(in.space, to + in.offset, bytes * in.count, group);
                for (int i = 1; i <= in.count; i++, memory += bytes)
                    in.op == Ld ? memcpy(&(r[in.at[i]] = 0), memory, bytes) : memcpy(memory, &r[in.at[i]], bytes);
                break;
            }
            case Bra: pc = labels.at(in.label) - 1; break;
            case Bar: return pc + 1;
            case Ret: return -1;
            }
        }
    }
};
