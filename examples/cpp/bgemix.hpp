// C++17 wrappers for libbgemix: handles that free themselves, and exceptions for statuses.
// Every class converts to its C handle, so the rest of the API is one bgemix::check() away.
#ifndef BGEMIX_HPP
#define BGEMIX_HPP

#include <bgemix.h>

#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace bgemix
{

class Error : public std::runtime_error
{
  public:
    explicit Error(bgemix_status cause) : std::runtime_error(bgemix_last_error()), status(cause)
    {
    }

    bgemix_status status;
};

inline void check(bgemix_status status)
{
    if (status != BGEMIX_OK)
        throw Error(status);
}

// Owns a C handle. It can be moved but not copied, and passes `const` on to the C API.
template <typename T, void (*release)(T *)> class Handle
{
  public:
    // Calls a C constructor, which returns the handle through its last argument.
    template <typename... Parameters, typename... Arguments>
    explicit Handle(bgemix_status (*construct)(Parameters...), Arguments &&...arguments)
    {
        T *made = nullptr;
        check(construct(std::forward<Arguments>(arguments)..., &made));
        handle.reset(made);
    }

    operator T *()
    {
        return handle.get();
    }

    operator const T *() const
    {
        return handle.get();
    }

  private:
    std::unique_ptr<T, void (*)(T *)> handle{nullptr, release};
};

// Calls a function that ends in (buffer, capacity, size): once to ask, and once to fill.
template <typename Element, typename Function, typename... Arguments>
std::vector<Element> collect(Function function, const Arguments &...arguments)
{
    int64_t size = 0;
    check(function(arguments..., nullptr, 0, &size));
    std::vector<Element> elements(static_cast<size_t>(size));
    check(function(arguments..., elements.data(), size, &size));
    return elements;
}

// A matrix in row order.
struct Matrix {
    Matrix(int64_t row_count, int64_t column_count)
        : rows(row_count), columns(column_count), values(static_cast<size_t>(rows * columns))
    {
    }

    double operator()(int64_t row, int64_t column) const
    {
        return values[static_cast<size_t>(row * columns + column)];
    }

    int64_t rows, columns;
    std::vector<double> values;
};

struct Options : Handle<bgemix_options, bgemix_options_free> {
    Options(std::initializer_list<std::pair<std::string, std::string>> settings = {})
        : Handle(bgemix_options_new)
    {
        for (const auto &[name, value] : settings)
            check(bgemix_options_set_string(*this, name.c_str(), value.c_str()));
    }
};

struct Dataset : Handle<bgemix_dataset, bgemix_dataset_free> {
    explicit Dataset(const std::string &path, const Options &options = {})
        : Handle(bgemix_dataset_read, path.c_str(), options)
    {
    }

    explicit Dataset(const Matrix &matrix, const Options &options = {})
        : Handle(bgemix_dataset_new, matrix.values.data(), matrix.rows, matrix.columns,
                 matrix.columns, 1, nullptr, nullptr, nullptr, 0, options)
    {
    }

    // The data that a posterior was fitted to.
    explicit Dataset(const bgemix_posterior *posterior)
        : Handle(bgemix_posterior_dataset, posterior)
    {
    }

    int32_t variables() const
    {
        return bgemix_dataset_variables(*this);
    }

    std::vector<std::string> names() const
    {
        std::vector<std::string> all;
        for (int32_t i = 0; i < variables(); i++)
            all.emplace_back(bgemix_dataset_variable_name(*this, i));
        return all;
    }
};

struct Dag : Handle<bgemix_dag, bgemix_dag_free> {
    explicit Dag(int32_t nodes) : Handle(bgemix_dag_new, nodes)
    {
    }

    void add_edge(int32_t from, int32_t to)
    {
        check(bgemix_dag_add_edge(*this, from, to));
    }

    std::vector<int32_t> parents(int32_t node) const
    {
        return collect<int32_t>(bgemix_dag_parents, *this, node);
    }
};

struct Scorer : Handle<bgemix_scorer, bgemix_scorer_free> {
    explicit Scorer(const Dataset &data, const Options &options = {})
        : Handle(bgemix_scorer_new, data, options)
    {
    }

    double score(const Dag &dag)
    {
        double log_score = 0;
        check(bgemix_scorer_dag(*this, dag, &log_score));
        return log_score;
    }
};

struct Sampler : Handle<bgemix_sampler, bgemix_sampler_free> {
    Sampler(const Scorer &scorer, const Dag &start, const Options &options = {})
        : Handle(bgemix_sampler_new, scorer, start, nullptr, options)
    {
    }

    void advance(int64_t iterations)
    {
        check(bgemix_sampler_advance(*this, iterations));
    }
};

struct Posterior : Handle<bgemix_posterior, bgemix_posterior_free> {
    using Handle::Handle;

    explicit Posterior(const Sampler &sampler) : Handle(bgemix_posterior_new, sampler)
    {
    }

    void record(Sampler &sampler)
    {
        check(bgemix_posterior_record(*this, sampler));
    }

    Matrix edges(int32_t kind = BGEMIX_EDGES_CPDAG) const
    {
        int32_t n = Dataset(*this).variables();
        Matrix matrix(n, n);
        check(bgemix_posterior_edges(*this, kind, matrix.values.data(), n, n, n, 1));
        return matrix;
    }

    std::string verdict() const
    {
        int32_t converged = 0;
        return collect<char>(bgemix_posterior_verdict, *this, &converged).data();
    }
};

struct Fit : Handle<bgemix_fit, bgemix_fit_free> {
    explicit Fit(const Scorer &scorer, const Options &options = {})
        : Handle(bgemix_fit_new, scorer, nullptr, options)
    {
    }

    // Works for about `seconds`, and tells whether there is more to do.
    bool advance(double seconds)
    {
        check(bgemix_fit_advance(*this, seconds));
        return bgemix_fit_state(*this) == BGEMIX_FIT_RUNNING;
    }

    Posterior posterior() const
    {
        return Posterior(bgemix_fit_posterior, *this);
    }
};

} // namespace bgemix

#endif
